//! An HTML form that comes back with its errors and with what was typed.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::Arc;

use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{MethodRouter, post};
use minijinja::context;
use reqsieve::web::{Precognition, Rejection, Sieved};
use reqsieve::{Cause, Registry, Report, RuleError, Sieve, Upload};
use serde::Serialize;

use crate::books::Genre;
use crate::{Shop, State, database};

#[derive(Sieve)]
struct Signup {
    #[sieve(squish, between(2, 60), label = "your name")]
    name: String,
    #[sieve(
        rule = "trim|lower|bail|email|max:254|unique:members,email",
        label = "this e-mail address"
    )]
    email: String,
    #[sieve(between(13, 120), label = "your age")]
    age: Option<u8>,
    #[sieve(label = "a favourite shelf")]
    genre: Genre,
    #[sieve(newlines, trim, max(280), label = "this text")]
    about: Option<String>,
    #[sieve(rule = "bail|image|max:1MB", label = "the picture")]
    picture: Option<Upload>,
    #[sieve(accepted, message = "the club needs this promise")]
    terms: bool,
}

/// What the controls hold when the form is drawn again. No password would belong here.
#[derive(Default, Serialize)]
struct Typed {
    name: String,
    email: String,
    age: String,
    genre: String,
    about: String,
    /// A file cannot be put back, so the form asks for it by name.
    picture: Option<String>,
    terms: bool,
}

impl Typed {
    fn in_request(rejection: &Rejection) -> Self {
        let text = |field| {
            rejection
                .sent(field)
                .as_str()
                .unwrap_or_default()
                .to_owned()
        };
        Self {
            name: text("name"),
            email: text("email"),
            age: text("age"),
            genre: text("genre"),
            about: text("about"),
            picture: rejection
                .sent("picture")
                .as_file()
                .map(|file| file.name().to_owned()),
            terms: rejection.sent("terms").to_bool() == Some(true),
        }
    }

    fn in_signup(signup: Signup) -> Self {
        Self {
            name: signup.name,
            email: signup.email,
            age: signup.age.map(|age| age.to_string()).unwrap_or_default(),
            genre: signup.genre.name().to_owned(),
            about: signup.about.unwrap_or_default(),
            picture: signup.picture.map(|file| file.name().to_owned()),
            terms: signup.terms,
        }
    }
}

/// `/signup`. The page's script asks the same route about each field that the user leaves.
pub(crate) fn route() -> MethodRouter<Arc<Shop>> {
    post(submit)
        .route_layer(Precognition::<Sieved<Signup>>::new())
        .get(show)
}

/// `GET /signup`
async fn show(shop: State) -> Result<Html<String>, Rejection> {
    Ok(form(&shop, &Typed::default(), None)?)
}

/// `POST /signup`
async fn submit(
    shop: State,
    signup: Result<Sieved<Signup>, Rejection>,
) -> Result<Response, Rejection> {
    let (typed, report) = match signup {
        Ok(Sieved(signup)) if signup.insert(&shop).await? => {
            return Ok(shop
                .pages
                .draw("welcome.html", Typed::in_signup(signup))?
                .into_response());
        }
        Ok(Sieved(signup)) => (Typed::in_signup(signup), database::just_taken("email")),
        // The violations of a server error are for the log, and must not reach the page.
        Err(rejection) if rejection.report().cause() == Cause::Server => return Err(rejection),
        Err(rejection) => (Typed::in_request(&rejection), rejection.into_report()),
    };
    let status = StatusCode::from_u16(report.status()).map_err(Report::internal)?;
    // The page and the labels are in English, so the messages are too.
    let page = form(&shop, &typed, Some(&report.localized("en")))?;
    Ok((status, page).into_response())
}

fn form(shop: &Shop, typed: &Typed, report: Option<&Report>) -> Result<Html<String>, Report> {
    let mut errors: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for violation in report.map(Report::violations).unwrap_or_default() {
        errors
            .entry(violation.field().unwrap_or(""))
            .or_default()
            .push(violation.detail());
    }
    let values = context! { typed, errors, genres => Genre::ALL };
    shop.pages.draw("signup.html", values)
}

/// Each control's attributes, such as `type`, `required` and `max`, from the rules of its field.
pub(crate) fn controls() -> Result<minijinja::Value, RuleError> {
    let fields = Signup::rules(Registry::global())?
        .to_rule_set()
        .export()
        .html();
    let controls = fields.iter().map(|field| {
        (
            field.path(),
            minijinja::Value::from_iter(field.attributes()),
        )
    });
    Ok(controls.collect())
}

impl Signup {
    /// Stores the member, unless there is one with this e-mail address.
    async fn insert(&self, shop: &Shop) -> Result<bool, Report> {
        let picture = self
            .picture
            .as_ref()
            .map(content)
            .transpose()
            .map_err(Report::internal)?;
        let statement = "INSERT INTO members (name, email, age, genre, about, picture)
                         VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (email) DO NOTHING";
        let query = sqlx::query(statement)
            .bind(&self.name)
            .bind(&self.email)
            .bind(self.age);
        let query = query
            .bind(self.genre.name())
            .bind(&self.about)
            .bind(picture);
        Ok(query
            .execute(&shop.pool)
            .await
            .map_err(Report::internal)?
            .rows_affected()
            == 1)
    }
}

fn content(file: &Upload) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.open()?.read_to_end(&mut bytes)?;
    Ok(bytes)
}
