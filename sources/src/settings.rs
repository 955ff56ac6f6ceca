//! How requests are read: one value, made at start-up and shared by all of them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use reqsieve_core::__private::HAS_OPERATING_SYSTEM;
use reqsieve_core::Registry;

use crate::ini::Folder;
use crate::proxy::Trust;
use crate::{BaseUrl, Encoding, IniDialect, Limits, Network, ProxyHeader};

/// Limits, proxies, the configuration folder and the other choices that hold for every request.
///
/// Clones are cheap, and share the `.ini` files that have been read.
///
/// ```
/// use reqsieve::Settings;
///
/// let settings = Settings::new()
///     .trust_proxy("10.0.0.0/8".parse()?)
///     .allow_host("*.example.com")
///     .config_dir("/etc/shop");
/// # Ok::<(), reqsieve::SettingError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Settings(Option<Arc<SettingValues>>);

#[derive(Clone, Debug, Default)]
struct SettingValues {
    limits: Limits,
    trust: Trust,
    base_url: Option<BaseUrl>,
    allowed_hosts: Vec<String>,
    cookies: bool,
    json_types: Vec<String>,
    untyped_is_json: bool,
    encoding: Option<Encoding>,
    config_dir: Option<PathBuf>,
    spool_dir: Option<PathBuf>,
    ini_dialect: IniDialect,
    ini_files: Arc<Folder>,
    registry: Option<Arc<Registry>>,
}

/// The defaults have no reference count for threads to contend over.
static DEFAULTS: LazyLock<SettingValues> = LazyLock::new(SettingValues::default);

impl Settings {
    /// The default limits, no trusted proxy, any host, and no cookies.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Replaces the limits on size, count and nesting.
    pub fn limits(self, limits: Limits) -> Self {
        self.change(|choices| choices.limits = limits)
    }

    /// Adds addresses whose proxy headers are believed.
    pub fn trust_proxy(self, network: Network) -> Self {
        self.change(|choices| choices.trust.networks.push(network))
    }

    /// Replaces the headers that count when they come from a trusted proxy, by default
    /// `X-Forwarded-For` and `X-Forwarded-Proto`.
    ///
    /// Name only those that the proxy sets or removes: it passes the others on from the client.
    pub fn trust_headers(self, headers: impl IntoIterator<Item = ProxyHeader>) -> Self {
        self.change(|choices| choices.trust.headers = headers.into_iter().collect())
    }

    /// Fixes the scheme, host, port and path prefix of request URIs, whatever any header says.
    pub fn base_url(self, url: BaseUrl) -> Self {
        self.change(|choices| choices.base_url = Some(url))
    }

    /// Adds a host that requests may ask for: `example.com`, or `*.example.com` for its subdomains,
    /// on any port unless one is given. Once there is one, every other host is a 400.
    pub fn allow_host(self, pattern: impl Into<String>) -> Self {
        self.change(|choices| choices.allowed_hosts.push(pattern.into()))
    }

    /// Turns the `cookie` namespace on or off.
    pub fn cookies(self, on: bool) -> Self {
        self.change(|choices| choices.cookies = on)
    }

    /// Adds a media type whose bodies are read as JSON, such as `text/plain` for `sendBeacon` or
    /// `application/csp-report`. Give it without parameters. A body that is labelled as a
    /// urlencoded form is read as JSON only if it is JSON.
    ///
    /// Any web page can send `text/plain` or a form to your server without a CORS preflight, so a
    /// handler that changes something then needs its own defence against forged requests.
    ///
    /// ```
    /// use reqsieve::{Context, Settings, rule};
    ///
    /// let settings = Settings::new().read_as_json("text/plain");
    /// let beacon = http::Request::post("/stats")
    ///     .header("content-type", "text/plain;charset=UTF-8")
    ///     .body(r#"{"seconds":12}"#)?;
    /// let cx = Context::builder(&settings).request(&beacon)?;
    /// let seconds: u32 = cx.body().get("seconds", rule!("required"))?;
    /// assert_eq!(seconds, 12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_as_json(self, media_type: impl Into<String>) -> Self {
        self.change(|choices| choices.json_types.push(media_type.into()))
    }

    /// Whether a body without a `Content-Type` is read as JSON, rather than refused with a 415.
    /// The warning on [`read_as_json`](Self::read_as_json) holds here too.
    pub fn read_untyped_as_json(self, on: bool) -> Self {
        self.change(|choices| choices.untyped_is_json = on)
    }

    /// Names the encoding of files and of a lone query, in place of UTF-8. A byte-order mark wins
    /// over it. A request names its own encoding, and is not affected.
    pub fn encoding(self, encoding: Encoding) -> Self {
        self.change(|choices| {
            (choices.encoding, choices.ini_files) = (Some(encoding), Arc::default())
        })
    }

    /// Sets the folder of the `.ini` namespaces.
    ///
    /// Otherwise it is `$REQSIEVE_CONFIG_DIR`, else `$BOTK_CONFIGDIR`, else `../configs` from the
    /// program's folder if that exists, else `./configs`.
    pub fn config_dir(self, folder: impl Into<PathBuf>) -> Self {
        self.change(|choices| {
            (choices.config_dir, choices.ini_files) = (Some(folder.into()), Arc::default())
        })
    }

    /// Sets whose syntax the `.ini` files have, in place of PHP's.
    pub fn ini_dialect(self, dialect: IniDialect) -> Self {
        self.change(|choices| {
            choices.ini_dialect = dialect;
            choices.ini_files = Arc::default();
        })
    }

    /// Sets the folder for large uploads, in place of the system's temporary folder.
    pub fn spool_dir(self, folder: impl Into<PathBuf>) -> Self {
        self.change(|choices| choices.spool_dir = Some(folder.into()))
    }

    /// Sets the filters for `rule!` and derived structs, in place of the global registry.
    pub fn registry(self, registry: impl Into<Arc<Registry>>) -> Self {
        self.change(|choices| choices.registry = Some(registry.into()))
    }

    fn change(self, change: impl FnOnce(&mut SettingValues)) -> Self {
        let mut choices = self.0.unwrap_or_else(|| Arc::new(DEFAULTS.clone()));
        change(Arc::make_mut(&mut choices));
        Self(Some(choices))
    }

    fn choices(&self) -> &SettingValues {
        self.0.as_deref().unwrap_or_else(|| &DEFAULTS)
    }

    pub(crate) fn limit(&self) -> &Limits {
        &self.choices().limits
    }

    pub(crate) fn trust(&self) -> &Trust {
        &self.choices().trust
    }

    pub(crate) fn base(&self) -> Option<&BaseUrl> {
        self.choices().base_url.as_ref()
    }

    pub(crate) fn allowed_hosts(&self) -> &[String] {
        &self.choices().allowed_hosts
    }

    pub(crate) fn reads_cookies(&self) -> bool {
        self.choices().cookies
    }

    /// Whether the application has opted in to this type, which is empty for an untyped body.
    pub(crate) fn reads_as_json(&self, media_type: &[u8]) -> bool {
        let choices = self.choices();
        let is_it = |named: &String| media_type.eq_ignore_ascii_case(named.trim().as_bytes());
        media_type.is_empty() && choices.untyped_is_json || choices.json_types.iter().any(is_it)
    }

    pub(crate) fn file_encoding(&self) -> Option<Encoding> {
        self.choices().encoding
    }

    pub(crate) fn config_folder(&self) -> Option<&Path> {
        self.choices().config_dir.as_deref()
    }

    pub(crate) fn spool_folder(&self) -> PathBuf {
        match &self.choices().spool_dir {
            Some(folder) => folder.clone(),
            None if HAS_OPERATING_SYSTEM => std::env::temp_dir(),
            // Writing there fails, as it would anywhere.
            None => PathBuf::from("."),
        }
    }

    pub(crate) fn filters(&self) -> &Registry {
        self.choices()
            .registry
            .as_deref()
            .unwrap_or_else(|| Registry::global())
    }

    pub(crate) fn dialect_of_ini(&self) -> IniDialect {
        self.choices().ini_dialect
    }

    pub(crate) fn ini_files(&self) -> &Folder {
        &self.choices().ini_files
    }
}

/// Text that does not parse as a [`Network`], [`ProxyHeader`], [`BaseUrl`], [`Encoding`] or
/// [`IniDialect`].
///
/// ```
/// use reqsieve::{Network, SettingError};
///
/// let error: SettingError = "10.0.0.0/99".parse::<Network>().unwrap_err();
/// assert!(error.to_string().starts_with("`10.0.0.0/99` is not"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` is not {wanted}")]
pub struct SettingError {
    text: String,
    wanted: &'static str,
}

impl SettingError {
    pub(crate) fn new(text: &str, wanted: &'static str) -> Self {
        Self {
            text: text.to_owned(),
            wanted,
        }
    }
}
