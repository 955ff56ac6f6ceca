"""Calls the bookshop through the client that openapi-generator makes: generated_client.py URL"""

import sys

from bookshop_client import ApiClient, Configuration, DefaultApi, Genre, NewBook, Problem
from bookshop_client.exceptions import BadRequestException, NotFoundException


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        sys.exit(f"{what}: expected {wanted!r}, found {found!r}")


def main(url: str) -> None:
    shop = DefaultApi(ApiClient(Configuration(host=url)))
    book = NewBook(
        title="Zoë's Generated Herons",
        author="A. Tester",
        genre=Genre.POETRY,
        isbn="9799100000010",
        year=2020,
        price_cents=950,
    )
    added = shop.books_post(book)
    expect("the stored title", added.title, book.title)
    expect("the book by its id", shop.books_id_get(added.id), added)
    expect("the search", shop.books_get(q="generated herons", genre=Genre.POETRY), [added])
    expect("the end of the whole list", shop.books_get()[-1], added)
    expect("the size of a page", len(shop.books_get(page=1, pagesize=7)), 7)

    try:
        shop.books_post(book)
        sys.exit("the same ISBN was added twice")
    except BadRequestException as refusal:
        problem = refusal.data
        assert isinstance(problem, Problem)
        expect("the refusal", [(each.var_field, each.code) for each in problem.errors], [("isbn", "unique")])

    try:
        shop.books_id_get(2**31)
        sys.exit("a book was found under an id that none has")
    except NotFoundException:
        print("The generated Python client: ok")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
