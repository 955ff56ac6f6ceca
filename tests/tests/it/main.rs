//! Tests across the reqsieve crates.

mod database;
mod derive;
mod engine;
mod export;
mod foreign;
mod laravel;
mod lint;
mod manual;
mod openapi;
mod predecessors;
mod registry;
mod rules;
mod web;
