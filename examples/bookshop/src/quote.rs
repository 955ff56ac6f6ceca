//! The price of an order, for a front end that uses one of Laravel's Precognition clients.

use std::sync::Arc;

use axum::Json;
use axum::routing::{MethodRouter, post};
use reqsieve::web::{Config, Precognition, Rejection, Sieved};
use reqsieve::{Format, Report, Sieve};
use serde::Serialize;

use crate::{Shop, State};

const POSTAGE_CENTS: u32 = 390;

#[derive(Sieve)]
struct Order {
    /// The books' ids, once for each copy.
    #[sieve(between(1, 20), each(rule = "exists:books,id"))]
    books: Vec<u32>,
    address: Address,
}

#[derive(Serialize, Sieve)]
struct Address {
    #[sieve(squish, max(100))]
    city: String,
    #[sieve(trim, digits(5))]
    zip: String,
}

#[derive(Serialize)]
struct Quote {
    total_cents: u32,
    address: Address,
}

/// `/quote`. Those clients show the errors of a submit only if they are in Laravel's format.
pub(crate) fn route(config: &Config) -> MethodRouter<Arc<Shop>> {
    post(quote)
        .route_layer(Precognition::<Sieved<Order>>::new())
        .route_layer(config.clone().format(Format::Laravel))
}

/// `POST /quote`
async fn quote(shop: State, Sieved(order): Sieved<Order>) -> Result<Json<Quote>, Rejection> {
    let mut total_cents = POSTAGE_CENTS;
    for id in order.books {
        let query = sqlx::query_scalar("SELECT price_cents FROM books WHERE id = ?").bind(id);
        let price: u32 = query
            .fetch_one(&shop.pool)
            .await
            .map_err(Report::internal)?;
        total_cents += price;
    }
    Ok(Json(Quote {
        total_cents,
        address: order.address,
    }))
}
