//! A multipart body reads the same whole and in pieces, without rules and with them.
//!
//! The first byte chooses the limits and the charset, the next four are the pieces' lengths, and
//! the rest is a body with the boundary `XX`.
#![no_main]

use std::io::{self, Read};
use std::sync::LazyLock;

use futures_util::{FutureExt, stream};
use reqsieve::http::Request;
use reqsieve::{Context, Limits, Report, RuleSet, RuleSetBuilder, Settings, Value};

static RULES: LazyLock<RuleSet> = LazyLock::new(|| {
    let file = r#"fields = { a = "list", "a.*.b" = "integer", b = "object", "b.c" = "list", f = "file", g = "list", "g.*" = "nullable|file", t = "string" }"#;
    RuleSetBuilder::from_toml(file).and_then(RuleSetBuilder::build).expect("sound rules")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(([choice, lengths @ ..], body)) = bytes.split_first_chunk::<5>() else { return };
    let tight = Limits::new().multipart_text(200).files(2).fields(5).nesting(3).body(100);
    let settings = Settings::new().limits(if choice % 2 == 0 { Limits::new() } else { tight });
    let charset = ["", "; charset=latin1", "; charset=gbk", "; charset=utf-16"][usize::from(choice / 2 % 4)];
    let request = Request::post("/").header("content-type", format!("multipart/form-data; boundary=XX{charset}")).body(body).expect("a request");
    let whole = readings(Context::builder(&settings).request(&request));

    let (head, mut rest) = request.into_parts();
    let pieces = lengths.iter().cycle().map_while(|&length| rest.split_off(..rest.len().min(usize::from(length) + 1)).filter(|piece| !piece.is_empty()));
    let streamed = Context::builder(&settings).stream(head, stream::iter(pieces.map(Ok::<_, io::Error>)));
    assert_eq!(whole, readings(streamed.now_or_never().expect("nothing to wait for")));
});

fn readings(context: Result<Context<'_>, Report>) -> [String; 2] {
    let context = context.as_ref().map_err(Report::clone);
    [context.clone().and_then(|cx| cx.body().unchecked()), context.and_then(|cx| RULES.check(cx))].map(|reading| match reading {
        Ok(form) => format!("{form} {:?}", contents_of_files(&form)),
        Err(report) => {
            assert!(report.status() < 500, "{report}");
            format!("{} {report}", report.status())
        }
    })
}

fn contents_of_files(value: &Value<'_>) -> Vec<Vec<u8>> {
    let Some(upload) = value.as_file() else {
        return value.entries().flat_map(|entry| contents_of_files(&entry)).collect();
    };
    let mut content = Vec::new();
    upload.open().and_then(|mut file| file.read_to_end(&mut content)).expect("a readable upload");
    assert_eq!(content.len() as u64, upload.size());
    vec![content]
}
