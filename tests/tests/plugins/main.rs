//! Plugins beside one another. This is a program of its own, since its filters change every registry.

mod names;
mod sources;
