//! A context's namespaces, by name.

use std::borrow::Cow;

use reqsieve_core::__private::{Arena, Consumer, NamespaceName, inventory};
use reqsieve_core::{Contents, Input, Map, Namespace, Registry, Report};

use super::Context;
use crate::cgi::Variables;
use crate::headers::{Header, Headers};
use crate::{cookie, env, fault, server};

// For the warning about a rule that names a namespace wrongly.
inventory::submit! { NamespaceName { name: "get", mistaken_for: &["query", "querystring", "query_string", "$_get", "_get"] } }
inventory::submit! { NamespaceName { name: "post", mistaken_for: &["body", "form", "json", "payload", "files", "put", "patch", "$_post", "_post"] } }
inventory::submit! { NamespaceName { name: "server", mistaken_for: &["header", "headers", "$_server", "_server"] } }
inventory::submit! { NamespaceName { name: "path", mistaken_for: &["route", "param", "params"] } }
inventory::submit! { NamespaceName { name: "cookie", mistaken_for: &["cookies", "$_cookie", "_cookie"] } }
inventory::submit! { NamespaceName { name: "env", mistaken_for: &["environment", "environ"] } }
inventory::submit! { NamespaceName { name: "local", mistaken_for: &["locals"] } }

impl Context<'_> {
    /// The `get` namespace: the query string.
    #[inline]
    pub fn query(&self) -> Namespace<'_> {
        Namespace::new(self, "get")
    }

    /// The `post` namespace: a urlencoded, multipart or JSON body, of any method.
    #[inline]
    pub fn body(&self) -> Namespace<'_> {
        Namespace::new(self, "post")
    }

    /// The `server` namespace: CGI-style variables, without cookies. A header is found as
    /// `HTTP_X_API_KEY` and as `x-api-key`.
    pub fn server(&self) -> Namespace<'_> {
        Namespace::new(self, "server")
    }

    /// The `path` namespace: the router's parameters.
    pub fn path(&self) -> Namespace<'_> {
        Namespace::new(self, "path")
    }

    /// The `env` namespace: the process's environment, without the client's headers under CGI.
    pub fn env(&self) -> Namespace<'_> {
        Namespace::new(self, "env")
    }

    /// The `local` namespace: the values given to [`with_local`](Self::with_local).
    pub fn local(&self) -> Namespace<'_> {
        Namespace::new(self, "local")
    }

    /// The `cookie` namespace. Reading it is a server error unless
    /// [`Settings::cookies`](crate::Settings::cookies) has turned it on.
    pub fn cookies(&self) -> Namespace<'_> {
        Namespace::new(self, "cookie")
    }

    /// A namespace by name: an added source, a built-in one, or `NAME.ini` in the configuration
    /// folder.
    ///
    /// # Errors
    /// There is no such namespace, or it cannot be read.
    pub fn ns<'a>(&'a self, name: impl Into<Cow<'a, str>>) -> Result<Namespace<'a>, Report> {
        let namespace = Namespace::new(self, name);
        namespace.unchecked()?;
        Ok(namespace)
    }

    /// Like [`ns`](Self::ns), but a missing `.ini` file is an empty namespace, so defaults apply.
    /// A rule asks for the same with a `?` after the name: `from = "database?"`.
    ///
    /// # Errors
    /// The name is malformed, or the namespace is there and cannot be read.
    pub fn optional_ns(&self, name: &str) -> Result<Namespace<'_>, Report> {
        self.ns(format!("{name}?"))
    }

    #[inline]
    fn find(
        &self,
        namespace: &str,
        consumer: Option<&Consumer<'_>>,
    ) -> Result<Contents<'_>, Report> {
        let optional = namespace.strip_suffix('?');
        let name = optional.unwrap_or(namespace);
        let added = self
            .rest
            .get()
            .and_then(|rest| rest.added.iter().rfind(|(added, _)| added == name));
        match (added, name) {
            (Some((name, source)), _) => consumer
                .map_or_else(|| source.read(), |consumer| source.read_for(consumer))
                .map(|contents| contents.renamed(name)),
            (None, "get") => self.query.read_as(consumer),
            (None, "post") => self.body.read(&self.settings, consumer),
            (None, _) => self.find_other(name, optional.is_some(), consumer),
        }
    }

    fn find_other(
        &self,
        name: &str,
        optional: bool,
        consumer: Option<&Consumer<'_>>,
    ) -> Result<Contents<'_>, Report> {
        let rest = self.rest();
        Ok(match name {
            "server" => {
                let values = rest.server.get_or_init(|| match &rest.cgi {
                    Some(variables) => server::of_cgi(variables),
                    None => server::of_request(&self.head, self.peer, self.peer_port),
                });
                let values = match consumer {
                    Some(rules) => server::with_lists(values.view(), &self.head.headers, rules),
                    None => values.view(),
                };
                Contents::new("server", values)
                    .untyped()
                    .respell(server::respell)
            }
            "path" => Contents::new("path", rest.path.view())
                .untyped()
                .overriding(),
            "local" => Contents::new("local", rest.local.view()).private(),
            "env" => {
                let values = rest.env.get_or_init(|| match &rest.cgi {
                    Some(variables) => env::values(variables, true),
                    None => env::values(&Variables::new(env::of_process()), false),
                });
                Contents::new("env", values.view()).untyped().private()
            }
            "cookie" if !self.settings.reads_cookies() => {
                return Err(fault::server(
                    "the `cookie` namespace is off; the settings can turn it on",
                ));
            }
            "cookie" => {
                let values = rest
                    .cookies
                    .get_or_init(|| cookie::values(&self.head.headers, self.settings.limit()));
                values.as_ref().map_err(Report::clone)?.read(
                    "cookie",
                    self.settings.limit(),
                    consumer,
                )?
            }
            _ => {
                let contents =
                    match self
                        .settings
                        .ini_files()
                        .file(name, optional, &self.settings)?
                    {
                        Some(file) => {
                            let values = file.read(consumer, &rest.ini_readings);
                            let unreadable = |error| fault::server(format!("{name}.ini: {error}"));
                            Contents::new(&file.name, values.map_err(unreadable)?)
                        }
                        None => Contents::new(
                            rest.missing.insert(name.into(), name.into()),
                            Map::default().into(),
                        ),
                    };
                contents.untyped().private()
            }
        })
    }
}

impl Input for Context<'_> {
    #[inline]
    fn contents(&self, namespace: &str) -> Result<Contents<'_>, Report> {
        self.find(namespace, None)
    }

    #[inline]
    fn contents_for(
        &self,
        namespace: &str,
        consumer: &Consumer<'_>,
    ) -> Result<Contents<'_>, Report> {
        self.find(namespace, Some(consumer))
    }

    #[inline]
    fn default_namespaces(&self) -> &[&str] {
        self.defaults
    }

    fn languages(&self) -> Option<&str> {
        if let Some(known) = self.rest.get().and_then(|rest| rest.languages.get()) {
            return Some(known);
        }
        Some(
            match self.head.headers.lines(Header::AcceptLanguage).joined()? {
                Cow::Borrowed(line) => line,
                Cow::Owned(joined) => self.rest().languages.get_or_init(|| joined),
            },
        )
    }

    #[inline]
    fn registry(&self) -> &Registry {
        self.settings.filters()
    }

    fn max_violations(&self) -> usize {
        self.settings.limit().violations
    }

    fn text_arena(&self) -> Option<&Arena> {
        Some(&self.arena)
    }
}
