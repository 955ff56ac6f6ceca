// The client of the examples in the API docs. `head` is a method and a URI, and then a header on
// each further line. The body is JSON if it starts with a bracket or a brace, and else a form.
// Gives the response's status and its body.
|app: &axum::Router, head: &str, body: &str| -> String {
    use tower_service::Service;

    let mut lines = head.lines();
    let (method, uri) = lines.next().unwrap().split_once(' ').unwrap();
    let mut request = http::Request::builder().method(method).uri(uri);
    let content_type = match body.chars().next() {
        None => None,
        Some('[' | '{') => Some("content-type: application/json"),
        Some(_) => Some("content-type: application/x-www-form-urlencoded"),
    };
    for line in lines.chain(content_type).chain(["host: example.com"]) {
        let (name, value) = line.split_once(": ").unwrap();
        request = request.header(name, value);
    }
    let request = request.body(axum::body::Body::from(body.to_owned()));
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    runtime.unwrap().block_on(async {
        let response = app.clone().call(request.unwrap()).await.unwrap();
        let status = response.status().as_u16();
        let body = axum::body::to_bytes(response.into_body(), usize::MAX).await;
        format!("{status} {}", str::from_utf8(&body.unwrap()).unwrap())
    })
}
