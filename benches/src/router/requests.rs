//! Turns fields into the request that a browser would send.

use axum::body::Bytes;
use axum::http::{self, Request};

pub(super) const PATH: &str = "/submit";
const BOUNDARY: &str = "----WebKitFormBoundaryq7Jx2LmA9cTz4RbE";
const BROWSER_HEADERS: [(&str, &str); 9] = [
    ("host", "shop.example.com"),
    ("connection", "keep-alive"),
    (
        "user-agent",
        "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36",
    ),
    ("accept", "*/*"),
    ("accept-encoding", "gzip, deflate, br, zstd"),
    ("referer", "https://shop.example.com/account"),
    ("sec-fetch-mode", "cors"),
    ("sec-fetch-site", "same-origin"),
    ("cookie", "theme=dark; basket=3"),
];

/// Names and values, in the order of sending. For [`Encoding::Json`] a value is JSON text.
#[derive(Clone, Default)]
pub(super) struct Fields(pub(super) Vec<(String, Vec<u8>)>);

impl Fields {
    pub(super) fn add(&mut self, name: &str, value: impl Into<Vec<u8>>) {
        self.0.push((name.to_owned(), value.into()));
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.0.retain(|(own, _)| own != name);
    }

    pub(super) fn replace(&mut self, name: &str, value: impl Into<Vec<u8>>) {
        self.remove(name);
        self.add(name, value);
    }

    pub(super) fn to_json(&self) -> String {
        let members: Vec<_> = (self.0.iter())
            .map(|(name, value)| format!("\"{name}\":{}", String::from_utf8_lossy(value)))
            .collect();
        format!("{{{}}}", members.join(","))
    }

    fn to_urlencoded(&self) -> String {
        let encode = |bytes: &[u8]| form_urlencoded::byte_serialize(bytes).collect::<String>();
        let pairs: Vec<_> = (self.0.iter())
            .map(|(name, value)| format!("{}={}", encode(name.as_bytes()), encode(value)))
            .collect();
        pairs.join("&")
    }

    /// The field named `file` is sent as a file.
    fn to_multipart(&self) -> Vec<u8> {
        let mut body = Vec::new();
        for (name, value) in &self.0 {
            let more = match &**name {
                "file" => "; filename=\"IMG_2041.jpg\"\r\nContent-Type: image/jpeg",
                _ => "",
            };
            let head = format!(
                "--{BOUNDARY}\r\nContent-Disposition: form-data; name=\"{name}\"{more}\r\n\r\n"
            );
            body.extend([head.as_bytes(), value, b"\r\n"].concat());
        }
        body.extend(format!("--{BOUNDARY}--\r\n").bytes());
        body
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Encoding {
    Query,
    Form,
    Multipart,
    Json,
}

impl Encoding {
    pub(super) fn request(self, fields: &Fields) -> Request<Bytes> {
        let post = |content_type: &str, body: Vec<u8>| {
            with_browser_headers(Request::post(PATH))
                .header("origin", "https://shop.example.com")
                .header("content-type", content_type)
                .header("content-length", body.len())
                .body(body.into())
        };
        let request = match self {
            Self::Query => {
                with_browser_headers(Request::get(format!("{PATH}?{}", fields.to_urlencoded())))
                    .body(Bytes::new())
            }
            Self::Form => post(
                "application/x-www-form-urlencoded",
                fields.to_urlencoded().into(),
            ),
            Self::Multipart => post(
                &format!("multipart/form-data; boundary={BOUNDARY}"),
                fields.to_multipart(),
            ),
            Self::Json => post("application/json", fields.to_json().into()),
        };
        request.expect("a well-formed request")
    }
}

fn with_browser_headers(request: http::request::Builder) -> http::request::Builder {
    BROWSER_HEADERS
        .into_iter()
        .fold(request, |request, (name, value)| {
            request.header(name, http::HeaderValue::from_static(value))
        })
}
