//! Any bytes as an INI file.
#![no_main]

use reqsieve::{Context, IniDialect, Settings};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for dialect in [IniDialect::Php, IniDialect::MySql, IniDialect::Python] {
        if let Err(report) = Context::builder(&Settings::new().ini_dialect(dialect)).ini(bytes) {
            assert!(report.status() < 500);
        }
    }
});
