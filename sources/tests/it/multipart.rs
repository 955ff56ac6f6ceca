use std::io::{self, Read};
use std::rc::Rc;

use futures_util::{FutureExt, StreamExt, stream};
use reqsieve_core::{Flaw, Value};
use reqsieve_sources::Limits;

use super::*;

const FILE: &str = "--X\r\nContent-Disposition: form-data; name=f; filename=big.bin\r\n\r\n";

fn request(parts: &[(&[u8], &[u8])]) -> http::Request<Vec<u8>> {
    let part = |(headers, content): &(&[u8], &[u8])| {
        [
            b"--X\r\nContent-Disposition: form-data; ",
            *headers,
            b"\r\n\r\n",
            content,
            b"\r\n",
        ]
        .concat()
    };
    let body = parts.iter().flat_map(part).chain(*b"--X--\r\n").collect();
    http::Request::post("/")
        .header("content-type", "multipart/form-data; boundary=X")
        .body(body)
        .unwrap()
}

/// The form, which must be the same from memory and from a stream.
fn read(settings: &Settings, parts: &[(&[u8], &[u8])]) -> Result<Value<'static>, Report> {
    let post = |cx: Result<Context<'_>, Report>| {
        Ok(cx?.contents("post")?.unchecked().clone().into_owned())
    };
    let request = request(parts);
    let borrowed: Result<_, Report> = post(Context::builder(settings).request(&request));
    let (head, body) = request.into_parts();
    let pieces = stream::iter(body.chunks(7).map(Ok::<_, io::Error>));
    let streamed = post(
        Context::builder(settings)
            .stream(head, pieces)
            .now_or_never()
            .unwrap(),
    );
    let show = |form: &Result<Value<'_>, Report>| {
        form.as_ref()
            .map(Value::to_string)
            .map_err(Report::to_string)
    };
    assert_eq!(show(&borrowed), show(&streamed));
    streamed
}

/// The temporary files that are open. None has a name, so none could outlast the process.
#[cfg(target_os = "linux")]
fn files_in(folder: &std::path::Path) -> usize {
    assert_eq!(folder.read_dir().unwrap().count(), 0);
    let open = std::fs::read_dir("/proc/self/fd").unwrap().flatten();
    let targets = open.filter_map(|descriptor| descriptor.path().read_link().ok());
    targets.filter(|target| target.starts_with(folder)).count()
}

#[test]
fn names_nest_and_repeat() {
    let form = read(&Settings::new(), &[
        (b"name=\"user[tags][]\"", b"a\r\nb"),
        (b"name=docs; filename=\"C:\\dir\\say %22hi%22 100%25.txt\"\r\nContent-Type: Text/Plain; charset=x", b"hi"),
        (b"name=docs; filename=\"=?utf-8?B?w6k=?=\"; filename*=utf-8''%C3%A9", b""),
        (b"name=none; filename=\"\"", b""),
    ]);
    let docs = r#"[{"name":"say \"hi\" 100%25.txt","size":2,"type":"text/plain"},{"name":"é","size":0,"type":null}]"#;
    assert_eq!(
        form.unwrap().to_string(),
        format!(r#"{{"user":{{"tags":["a\r\nb"]}},"docs":{docs}}}"#)
    );
}

#[test]
fn names_may_be_encoded_words() {
    for (sent, name) in [
        ("=?utf-8?B?w6kucGRm?=", "é.pdf"),
        (
            "=?ISO-8859-1*fr?q?caf=E9_1?= =?latin1?b?LnR4dA==?=",
            "café 1.txt",
        ),
        ("=?utf-8?Q?=C3?==?utf-8?Q?=A9?=", "é"),
        ("=?utf-8?B?!?=", "=?utf-8?B?!?="),
        ("=?martian?Q?a?=", "=?martian?Q?a?="),
    ] {
        let header = format!("name=\"{sent}\"; filename=\"{sent}\"");
        let form = read(&Settings::new(), &[(header.as_bytes(), b"x")]).unwrap();
        let file = form.as_map().unwrap().get(name).unwrap();
        assert_eq!(file.as_file().unwrap().name(), name);
    }
}

#[test]
fn a_boundary_after_a_bare_line_feed_is_content() {
    let text = "\n--X\na\n--X--\r\nb";
    let form = read(&Settings::new(), &[(b"name=t", text.as_bytes())]).unwrap();
    assert_eq!(form.get("t"), text.into());
}

#[test]
fn a_header_may_be_folded() {
    let form = read(&Settings::new(), &[(b"\r\n\tname=\"a\r\n b\"", b"x")]);
    assert_eq!(form.unwrap().to_string(), r#"{"a b":"x"}"#);
}

#[test]
fn charsets_come_from_the_part_or_the_form() {
    let form = read(
        &Settings::new(),
        &[
            (b"name=\xE9", b"\x80"),
            (
                b"name=own\r\nContent-Type: text/plain; charset=utf-8",
                "ü".as_bytes(),
            ),
            (b"name=_charset_", b"windows-1252"),
        ],
    );
    assert_eq!(
        form.unwrap().to_string(),
        r#"{"é":"€","own":"ü","_charset_":"windows-1252"}"#
    );

    let form = read(
        &Settings::new(),
        &[(b"name=bad", b"\xE9"), (b"name=good", b"e")],
    )
    .unwrap();
    assert_eq!(
        (form.get("bad"), form.get("good")),
        (Value::Unreadable(Flaw::Encoding), "e".into())
    );
}

#[test]
fn a_part_that_would_be_misread_is_refused() {
    let one = |headers: &[u8]| read(&Settings::new(), &[(headers, b"YQ==")]);
    assert_refused(one(b"filename=a"), 400, "no name");
    assert_refused(one(b"name=a; name=b"), 400, "malformed");
    assert_refused(
        one(b"name=a\r\nContent-Transfer-Encoding: base64"),
        400,
        "Content-Transfer-Encoding",
    );
    assert_refused(
        one(b"name=a\r\nContent-Type: multipart/mixed; boundary=Y"),
        400,
        "multipart/mixed",
    );
}

#[test]
fn each_limit_holds() {
    let parts: [(&[u8], &[u8]); 3] = [
        (b"name=a[b][c]", &[b'x'; 50]),
        (b"name=f; filename=f", b"1"),
        (b"name=f; filename=g", b"2"),
    ];
    assert!(read(&Settings::new(), &parts).is_ok());
    for (limits, says) in [
        (Limits::new().multipart(100), "multipart"),
        (Limits::new().multipart_text(49), "text"),
        (Limits::new().files(1), "files"),
        (Limits::new().fields(2), "fields"),
        (Limits::new().nesting(2), "nest"),
    ] {
        assert_refused(read(&Settings::new().limits(limits), &parts), 413, says);
    }
}

#[test]
fn a_long_name_meets_the_limit_that_it_is_past() {
    let nested = |levels| {
        let header = format!("name=a{}", "[b]".repeat(levels));
        read(&Settings::new(), &[(header.as_bytes(), b"1")])
    };
    assert_refused(nested(100_000), 413, "nesting");
    assert_refused(nested(700_000), 413, "text");
}

#[test]
fn large_uploads_that_share_a_file_each_read_as_they_were_sent() {
    let content = |seed: usize, size| {
        (0..size)
            .map(|at: usize| (at % 251 + seed) as u8)
            .collect::<Vec<_>>()
    };
    let all = [
        content(0, 1_200_000),
        content(1, 10),
        content(2, 1_048_570),
        content(3, 1_300_001),
    ];
    let request = request(
        &all.each_ref()
            .map(|bytes| (&b"name=f; filename=a"[..], &bytes[..])),
    );
    let cx = Context::from_request(&request).unwrap();
    let contents = cx.contents("post").unwrap();
    let read = |file: Value<'_>| {
        let mut bytes = Vec::new();
        file.as_file()
            .unwrap()
            .open()
            .unwrap()
            .read_to_end(&mut bytes)
            .unwrap();
        bytes
    };
    assert!(contents.unchecked().get("f").entries().map(read).eq(all));
}

#[cfg(target_os = "linux")]
#[test]
fn a_large_upload_goes_to_disk_and_away_again() {
    const SIZE: u64 = 60_000_000;
    let folder = tempfile::tempdir().unwrap();
    let settings = Settings::new().spool_dir(folder.path());
    let head = format!("POST /\nContent-Type: multipart/form-data; boundary=X\n\n{FILE}");
    let input = head
        .as_bytes()
        .chain(io::repeat(7).take(SIZE))
        .chain(&b"\r\n--X--"[..]);

    let mut cx = None;
    let memory =
        allocation_counter::measure(|| cx = Some(Context::builder(&settings).raw(input).unwrap()));
    assert!(memory.bytes_max < 4_000_000, "{memory:?}");

    let upload = cx
        .unwrap()
        .contents("post")
        .unwrap()
        .unchecked()
        .get("f")
        .as_file()
        .unwrap()
        .clone();
    assert_eq!(
        (
            upload.size(),
            io::copy(&mut upload.open().unwrap(), &mut io::sink()).unwrap()
        ),
        (SIZE, SIZE)
    );
    assert_eq!(files_in(folder.path()), 1);
    drop(upload);
    assert_eq!(files_in(folder.path()), 0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_request_that_is_cut_short_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let builder = || Context::builder(&Settings::new().spool_dir(folder.path()));
    let head = || request(&[]).into_parts().0;
    let start = || stream::iter([Ok(FILE.into()), Ok(vec![7; 2_000_000])]);

    assert_refused(
        builder().stream(head(), start()).now_or_never().unwrap(),
        400,
        "closing boundary",
    );
    let failing = start().chain(stream::iter([Err("connection reset")]));
    assert_refused(
        builder().stream(head(), failing).now_or_never().unwrap(),
        400,
        "connection reset",
    );
    assert_eq!(files_in(folder.path()), 0);

    let mut stalled = Box::pin(builder().stream(head(), start().chain(stream::pending())));
    assert!(stalled.as_mut().now_or_never().is_none());
    assert_eq!(files_in(folder.path()), 1);
    drop(stalled);
    assert_eq!(files_in(folder.path()), 0);
}

#[test]
fn the_future_is_send_when_the_stream_is_and_the_context_always() {
    fn send<T: Send>(value: T) -> T {
        value
    }
    let builder = || Context::builder(&Settings::new());
    let (head, body) = request(&[(b"name=a", b"1")]).into_parts();
    let local = stream::iter([Ok::<_, Rc<str>>(Rc::<[u8]>::from(&*body))]);
    let shared = stream::iter([Ok::<_, io::Error>(body)]);
    for cx in [
        builder().stream(head.clone(), local).now_or_never(),
        send(builder().stream(head, shared)).now_or_never(),
    ] {
        assert_eq!(
            shown(send(&send(cx.unwrap().unwrap())), "post"),
            r#"{"a":"1"}"#
        );
    }
}
