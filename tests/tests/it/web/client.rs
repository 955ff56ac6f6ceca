//! A client that sends exactly what a test says.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use serde_json::Value;

pub(super) const FORM: &str = "application/x-www-form-urlencoded";
pub(super) const JSON: &str = "application/json";

#[derive(Clone, Copy)]
pub(super) struct Server(pub(super) SocketAddr);

pub(super) struct Request {
    server: Server,
    line: String,
    headers: Vec<(&'static str, String)>,
    body: Vec<u8>,
}

#[derive(Debug)]
pub(super) struct Response {
    pub(super) status: u16,
    head: String,
    pub(super) body: String,
}

impl Server {
    pub(super) fn get(self, target: &str) -> Request {
        self.request("GET", target)
    }

    pub(super) fn post(
        self,
        target: &str,
        content_type: &str,
        body: impl Into<Vec<u8>>,
    ) -> Request {
        self.request("POST", target).body(content_type, body)
    }

    pub(super) fn request(self, method: &str, target: &str) -> Request {
        Request {
            server: self,
            line: format!("{method} {target} HTTP/1.1"),
            headers: vec![
                ("host", "shop.example".into()),
                ("connection", "close".into()),
            ],
            body: Vec::new(),
        }
    }

    /// The body of the answer to a `GET` in HTTP/2, which has an authority and no `Host`.
    pub(super) fn get_http2(self, authority: &str, path: &str) -> String {
        const DATA: u8 = 0;
        const HEADERS: u8 = 1;
        const SETTINGS: u8 = 4;
        const END_STREAM: u8 = 1;
        const END_HEADERS: u8 = 4;
        let frame = |kind, flags, stream: u32, payload: &[u8]| {
            let length = u32::try_from(payload.len()).unwrap().to_be_bytes();
            [&length[1..], &[kind, flags], &stream.to_be_bytes(), payload].concat()
        };
        let mut fields = Vec::new();
        for (name, value) in [
            (":method", "GET"),
            (":scheme", "http"),
            (":authority", authority),
            (":path", path),
        ] {
            // HPACK's literal form, for texts of up to 126 bytes.
            fields.push(0);
            for text in [name, value] {
                fields.push(u8::try_from(text.len()).unwrap());
                fields.extend(text.bytes());
            }
        }
        let mut socket = self.connect();
        let request = [
            b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n".to_vec(),
            frame(SETTINGS, 0, 0, &[]),
            frame(HEADERS, END_STREAM | END_HEADERS, 1, &fields),
        ];
        socket.write_all(&request.concat()).unwrap();

        let mut body = Vec::new();
        loop {
            let mut head = [0; 9];
            socket.read_exact(&mut head).unwrap();
            let mut payload = vec![0; u32::from_be_bytes([0, head[0], head[1], head[2]]) as usize];
            socket.read_exact(&mut payload).unwrap();
            if head[3] == DATA {
                body.extend(payload);
            }
            if matches!(head[3], DATA | HEADERS) && head[4] & END_STREAM != 0 {
                return String::from_utf8(body).unwrap();
            }
        }
    }

    fn connect(self) -> TcpStream {
        let socket = TcpStream::connect(self.0).unwrap();
        socket
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        socket
    }
}

impl Request {
    /// Sets a header, in place of any of the same name.
    pub(super) fn header(mut self, name: &'static str, value: &str) -> Self {
        self.headers.retain(|(known, _)| *known != name);
        self.also(name, value)
    }

    /// Adds another line of a header.
    pub(super) fn also(mut self, name: &'static str, value: &str) -> Self {
        self.headers.push((name, value.to_owned()));
        self
    }

    pub(super) fn body(mut self, content_type: &str, body: impl Into<Vec<u8>>) -> Self {
        self.body = body.into();
        let length = self.body.len().to_string();
        self.header("content-type", content_type)
            .header("content-length", &length)
    }

    /// Sends the body in chunks of this size, with no length announced.
    pub(super) fn chunked(mut self, size: usize) -> Self {
        let chunks = self.body.chunks(size).chain([&[][..]]);
        self.body = chunks
            .flat_map(|chunk| {
                [format!("{:x}\r\n", chunk.len()).as_bytes(), chunk, b"\r\n"].concat()
            })
            .collect();
        self.headers.retain(|(name, _)| *name != "content-length");
        self.header("transfer-encoding", "chunked")
    }

    pub(super) fn send(self) -> Response {
        let lines: String = self
            .headers
            .iter()
            .map(|(name, value)| format!("{name}: {value}\r\n"))
            .collect();
        let mut socket = self.server.connect();
        socket
            .write_all(
                &[
                    format!("{}\r\n{lines}\r\n", self.line).as_bytes(),
                    &self.body,
                ]
                .concat(),
            )
            .unwrap();

        let mut head = Vec::new();
        while !head.ends_with(b"\r\n\r\n") {
            let mut byte = [0];
            socket.read_exact(&mut byte).unwrap();
            head.extend(byte);
        }
        let head = String::from_utf8(head).unwrap();
        let mut response = Response {
            status: head[9..12].parse().unwrap(),
            head,
            body: String::new(),
        };
        let length = match response.status {
            204 => 0,
            _ => response.header("content-length").unwrap().parse().unwrap(),
        };
        socket
            .take(length)
            .read_to_string(&mut response.body)
            .unwrap();
        response
    }

    /// The body of a response that must be a 200.
    #[track_caller]
    pub(super) fn text(self) -> String {
        let response = self.send();
        assert_eq!(response.status, 200, "{response:?}");
        response.body
    }

    #[track_caller]
    pub(super) fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// The response, which must have this status.
    #[track_caller]
    pub(super) fn refused(self, status: u16) -> Response {
        let response = self.send();
        assert_eq!(response.status, status, "{response:?}");
        response
    }
}

impl Response {
    pub(super) fn header(&self, name: &str) -> Option<&str> {
        let mut headers = self.head.lines().filter_map(|line| line.split_once(": "));
        headers
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, value)| value)
    }

    /// One member of each error.
    pub(super) fn each(&self, member: &str) -> Vec<String> {
        let body: Value = serde_json::from_str(&self.body).unwrap();
        let errors = body["errors"].as_array().unwrap().iter();
        errors
            .map(|error| error[member].as_str().unwrap_or("-").to_owned())
            .collect()
    }

    /// Each error of a problem document as `source field code`.
    pub(super) fn errors(&self) -> Vec<String> {
        let [sources, fields, codes] = ["source", "field", "code"].map(|member| self.each(member));
        (0..codes.len())
            .map(|at| format!("{} {} {}", sources[at], fields[at], codes[at]))
            .collect()
    }
}

/// A multipart body's type and bytes. A part with a file name is a file.
pub(super) fn multipart(parts: &[(&str, Option<&str>, &[u8])]) -> (&'static str, Vec<u8>) {
    let mut body = Vec::new();
    for (name, file, content) in parts {
        let file = file
            .map(|file| format!("; filename=\"{file}\""))
            .unwrap_or_default();
        write!(
            body,
            "--cut\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n"
        )
        .unwrap();
        body.extend([content, &b"\r\n"[..]].concat());
    }
    body.extend(b"--cut--\r\n");
    ("multipart/form-data; boundary=cut", body)
}
