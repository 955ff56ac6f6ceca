//! Serves the to-do list on port 3000.

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A bad rule stops the program here, before a request meets it.
    reqsieve::Registry::global().check_all()?;

    let listener = tokio::net::TcpListener::bind("127.0.0.1:3000").await?;
    println!("listening on http://127.0.0.1:3000");
    Ok(axum::serve(listener, tasks::app()).await?)
}
