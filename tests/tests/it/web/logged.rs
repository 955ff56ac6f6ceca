//! What reqsieve has written to the log. A program has one logger, which all tests share.

use std::sync::{Mutex, Once};

use log::Level;

struct Logger(Mutex<Vec<(Level, String)>>);

static LOGGER: Logger = Logger(Mutex::new(Vec::new()));

impl log::Log for Logger {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.target().starts_with("reqsieve_web")
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            let line = (record.level(), record.args().to_string());
            self.0.lock().unwrap().push(line);
        }
    }

    fn flush(&self) {}
}

pub(super) fn start() {
    static START: Once = Once::new();
    START.call_once(|| {
        log::set_logger(&LOGGER).unwrap();
        log::set_max_level(log::LevelFilter::Debug);
    });
}

pub(super) fn lines(level: Level) -> Vec<String> {
    let all = LOGGER.0.lock().unwrap();
    let wanted = all.iter().filter(|(own, _)| *own == level);
    wanted.map(|(_, line)| line.clone()).collect()
}
