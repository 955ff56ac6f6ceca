//! One set of tests for the axum and the actix-web extractors, over loopback sockets.

mod client;
mod handlers;
mod logged;
mod servers;

/// Makes a test for each framework of each of these functions.
macro_rules! on_both {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            fn axum() {
                super::$name(*$crate::web::servers::AXUM);
            }

            #[test]
            fn actix() {
                super::$name(*$crate::web::servers::ACTIX);
            }
        }
    )*};
}

mod application;
mod context;
mod failures;
mod one_place;
mod optional;
mod own_response;
mod paging;
mod path;
mod precognition;
mod shortcuts;
mod sieved;
