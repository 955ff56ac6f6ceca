//! The JSON API under `/books`.

use axum::Json;
use reqsieve::web::{CursorPaged, Paged, Rejection, Sieved};
use reqsieve::{Report, Sieve};
use schemars::JsonSchema;
use serde::Serialize;
use sqlx::sqlite::SqliteRow;
use sqlx::{FromRow, QueryBuilder, Row, Sqlite, SqliteConnection, SqliteExecutor};

use crate::responses::{Created, Listing, NotFound};
use crate::{State, database};

/// The shelf that a book stands on.
#[derive(Clone, Copy, Serialize, Sieve)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Genre {
    Fiction,
    Mystery,
    History,
    Science,
    Poetry,
}

impl Genre {
    pub(crate) const ALL: [Self; 5] = [
        Self::Fiction,
        Self::Mystery,
        Self::History,
        Self::Science,
        Self::Poetry,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fiction => "fiction",
            Self::Mystery => "mystery",
            Self::History => "history",
            Self::Science => "science",
            Self::Poetry => "poetry",
        }
    }
}

/// A book in the catalogue.
#[derive(JsonSchema, Serialize)]
pub(crate) struct Book {
    pub(crate) id: i64,
    title: String,
    author: String,
    genre: String,
    isbn: String,
    year: u16,
    price_cents: u32,
}

impl FromRow<'_, SqliteRow> for Book {
    fn from_row(row: &SqliteRow) -> sqlx::Result<Self> {
        Ok(Self {
            id: row.try_get("id")?,
            title: row.try_get("title")?,
            author: row.try_get("author")?,
            genre: row.try_get("genre")?,
            isbn: row.try_get("isbn")?,
            year: row.try_get("year")?,
            price_cents: row.try_get("price_cents")?,
        })
    }
}

#[derive(Sieve)]
pub(crate) struct Search {
    /// Text to find in the title or the author's name.
    #[sieve(squish, max(100))]
    q: Option<String>,
    /// Only books of this genre.
    genre: Option<Genre>,
    /// Only books that cost this much or less.
    max_price_cents: Option<u32>,
}

impl Search {
    /// `select`, narrowed to the books that are searched for.
    fn narrow(&self, select: &'static str) -> QueryBuilder<Sqlite> {
        let mut query = QueryBuilder::new(select);
        query.push(" WHERE TRUE");
        if let Some(text) = &self.q {
            query
                .push(" AND instr(lower(title || char(10) || author), lower(")
                .push_bind(text)
                .push("))");
        }
        if let Some(genre) = self.genre {
            query.push(" AND genre = ").push_bind(genre.name());
        }
        if let Some(price) = self.max_price_cents {
            query.push(" AND price_cents <= ").push_bind(price);
        }
        query
    }

    /// How many books are found, and the entity tag of that list. Books are only ever added, so
    /// their count and the latest id tell one state of the list from another.
    async fn summary(&self, database: &mut SqliteConnection) -> Result<(u64, String), Report> {
        let mut query = self.narrow("SELECT count(*), coalesce(max(id), 0) FROM books");
        let row = query.build_query_as().fetch_one(database).await;
        let (total, latest): (u64, i64) = row.map_err(Report::internal)?;
        Ok((total, format!(r#""{total}-{latest}""#)))
    }
}

async fn fetch(
    mut query: QueryBuilder<Sqlite>,
    database: &mut SqliteConnection,
) -> Result<Vec<Book>, Report> {
    let books = query.build_query_as().fetch_all(database).await;
    books.map_err(Report::internal)
}

/// `GET /books`: in the order of arrival, and by page number for a client that asks for pages.
pub(crate) async fn search(
    shop: State,
    Paged(page): Paged,
    Sieved(search): Sieved<Search>,
) -> Result<Listing, Rejection> {
    if let (true, Some(redirect)) = (page.is_paged(), page.redirect()) {
        return Ok(Listing::Redirect(redirect));
    }
    // In one transaction, the tag is that of the books that are sent.
    let mut database = shop.pool.begin().await.map_err(Report::internal)?;
    let (total, etag) = search.summary(&mut database).await?;
    let mut query = search.narrow("SELECT * FROM books");
    query.push(" ORDER BY id");
    if !page.is_paged() {
        let books = fetch(query, &mut database).await?;
        return Ok(Listing::Whole { etag, books });
    }
    query.push(" LIMIT ").push_bind(page.size());
    query
        .push(" OFFSET ")
        .push_bind(page.offset().cast_signed());
    let books = fetch(query, &mut database).await?;
    let headers = page.with_total(total).with_etag(etag).headers();
    Ok(Listing::Page { headers, books })
}

/// `GET /books/by-title`: a new book can land on any page, so a cursor holds the title and the id
/// of the last one seen.
pub(crate) async fn by_title(
    shop: State,
    CursorPaged(mut page): CursorPaged<(String, i64)>,
    Sieved(search): Sieved<Search>,
) -> Result<Listing, Rejection> {
    if let (true, Some(redirect)) = (page.is_paged(), page.redirect()) {
        return Ok(Listing::Redirect(redirect));
    }
    let mut database = shop.pool.begin().await.map_err(Report::internal)?;
    let (_, etag) = search.summary(&mut database).await?;
    let mut query = search.narrow("SELECT * FROM books");
    if let Some((title, id)) = page.cursor() {
        query
            .push(" AND (title, id) > (")
            .push_bind(title)
            .push(", ")
            .push_bind(id)
            .push(")");
    }
    query.push(" ORDER BY title, id");
    if !page.is_paged() {
        let books = fetch(query, &mut database).await?;
        return Ok(Listing::Whole { etag, books });
    }
    // One more than is sent tells whether another page follows.
    query.push(" LIMIT ").push_bind(page.size() + 1);
    let mut books = fetch(query, &mut database).await?;
    if books.len() > page.size() as usize
        && let (_, Some(last)) = (books.pop(), books.last())
    {
        page = page.with_next(&(last.title.clone(), last.id))?;
    }
    let headers = page.with_etag(etag).headers();
    Ok(Listing::Page { headers, books })
}

#[derive(Sieve)]
pub(crate) struct BookPath {
    /// The number that the book was given when it was added.
    #[sieve(from = "path")]
    id: u32,
}

/// `GET /books/{id}`
pub(crate) async fn show(
    shop: State,
    Sieved(path): Sieved<BookPath>,
) -> Result<Result<Json<Book>, NotFound>, Rejection> {
    let query = sqlx::query_as("SELECT * FROM books WHERE id = ?").bind(path.id);
    let book = query.fetch_optional(&shop.pool).await;
    Ok(book.map_err(Report::internal)?.map(Json).ok_or(NotFound))
}

/// A book to add to the catalogue.
#[derive(Sieve)]
pub(crate) struct NewBook {
    #[sieve(squish, max(200))]
    pub(crate) title: String,
    #[sieve(squish, max(100))]
    pub(crate) author: String,
    pub(crate) genre: Genre,
    /// An ISBN-13 that no other book has.
    #[sieve(
        rule = "bail|isbn|keep:digit|digits:13|unique:books,isbn",
        example = "9780306406157"
    )]
    pub(crate) isbn: String,
    /// The year of publication.
    #[sieve(between(1450, 2100))]
    pub(crate) year: u16,
    #[sieve(max(1_000_000))]
    pub(crate) price_cents: u32,
}

impl NewBook {
    /// The book as it was stored, or `None` if there is one with its ISBN.
    pub(crate) async fn insert(
        &self,
        database: impl SqliteExecutor<'_>,
    ) -> sqlx::Result<Option<Book>> {
        let statement = "INSERT INTO books (title, author, genre, isbn, year, price_cents)
                         VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (isbn) DO NOTHING RETURNING *";
        let query = sqlx::query_as(statement)
            .bind(&self.title)
            .bind(&self.author)
            .bind(self.genre.name());
        query
            .bind(&self.isbn)
            .bind(self.year)
            .bind(self.price_cents)
            .fetch_optional(database)
            .await
    }
}

/// `POST /books`
pub(crate) async fn add(shop: State, Sieved(book): Sieved<NewBook>) -> Result<Created, Rejection> {
    let book = book.insert(&shop.pool).await.map_err(Report::internal)?;
    Ok(Created(book.ok_or_else(|| database::just_taken("isbn"))?))
}
