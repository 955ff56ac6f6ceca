//! Any bytes as an upload: it has a type, the filters agree on it, and no damage is the server's fault.
#![no_main]

use std::sync::LazyLock;

use reqsieve::filters::UploadExt;
use reqsieve::{Pipeline, Upload, Value};

static RULES: LazyLock<[Pipeline; 5]> = LazyLock::new(|| {
    let rules = ["image:allow_svg", "mimes:csv,docx,xlsm,jar,mp4,ogg,webm", "mimetypes:audio/*,video/*,text/csv", "dimensions:min_width=2,max_height=4000,ratio=3/2", "dimensions:min_ratio=1/3,max_ratio=2.5"];
    rules.map(|rule| Pipeline::new(rule).expect("a sound rule"))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let upload = Upload::new("upload", None, bytes);
    for rule in &*RULES {
        if let Err(report) = rule.check(Value::File(upload.clone())) {
            assert_eq!(report.status(), 400, "{report:?}");
        }
    }
    let media_type = upload.media_type_by_content().expect("a type");
    let extension = upload.extension_by_content().expect("a type");
    for rule in extension.map(|extension| format!("mimes:{extension}")).into_iter().chain([format!("mimetypes:{media_type}")]) {
        let pipeline = Pipeline::new(rule.as_str()).expect("a known type");
        assert!(pipeline.check(Value::File(upload.clone())).is_ok(), "{rule}");
    }
});
