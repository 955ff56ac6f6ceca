// Calls through the types that openapi-typescript makes of the bookshop's document. They are
// compiled and never run. tsc fails if a line that is marked as an error has none.

import createClient from "openapi-fetch";
import type { components, paths } from "./bookshop.js";

const shop = createClient<paths>();

const book: components["schemas"]["NewBook"] = {
  title: "Two Herons",
  author: "A. Tester",
  genre: "poetry",
  isbn: "9780306406157",
  year: 2020,
  price_cents: 950,
};

export async function rightCalls(): Promise<string[]> {
  const query = { q: "heron", genre: "poetry", page: 2 } as const;
  const found = await shop.GET("/books", { params: { query } });
  const one = await shop.GET("/books/{id}", { params: { path: { id: 7 } } });
  const added = await shop.POST("/books", { body: book });
  return [
    ...(found.data ?? []).map((each) => each.title),
    ...(one.data ? [one.data.author] : []),
    ...(added.error?.errors ?? []).map((error) => error.detail),
  ];
}

export async function wrongCalls(): Promise<void> {
  // @ts-expect-error: an optional enum keeps its values
  await shop.GET("/books", { params: { query: { genre: "cookery" } } });
  // @ts-expect-error: optional text is text
  await shop.GET("/books", { params: { query: { q: 7 } } });
  // @ts-expect-error: the id is a number
  await shop.GET("/books/{id}", { params: { path: { id: "seven" } } });
  // @ts-expect-error: the year is a number
  await shop.POST("/books", { body: { ...book, year: "soon" } });
  // @ts-expect-error: the other fields are required
  await shop.POST("/books", { body: { title: "Two Herons" } });
}
