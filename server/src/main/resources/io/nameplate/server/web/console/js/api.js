// Calls to /api/v1. A refusal is thrown as an Error with the problem's detail and status.

import { sentence } from "./dom.js";

/** A tag for paths that encodes what is put into them: path`/devices/${name}`. */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

/** An array in the query repeats its key. */
export function url(route, query = {}) {
  const pairs = Object.entries(query).flatMap(([key, value]) => [value].flat().map((each) => [key, each]));
  const search = new URLSearchParams(pairs.filter(([, value]) => value != null && value !== ""));
  return `api/v1${route}${search.toString() ? `?${search}` : ""}`;
}

export const get = (route, query) => call("GET", url(route, query));
export const post = (route, body) => call("POST", url(route), body);
export const put = (route, body) => call("PUT", url(route), body);
export const remove = (route) => call("DELETE", url(route));

async function call(method, address, body) {
  const isFile = body instanceof Blob;
  const headers = body ? { "Content-Type": isFile ? "application/octet-stream" : "application/json" } : {};
  // The browser sends a request again by itself if the connection breaks. By this the server knows.
  if (method !== "GET") headers["Idempotency-Key"] = crypto.getRandomValues(new Uint32Array(4)).join("-");
  let response;
  try {
    response = await fetch(address, { method, headers, body: isFile ? body : JSON.stringify(body) });
  } catch {
    throw new Error(`The server did not answer.${method === "GET" ? "" : " The request may have been carried out."}`);
  }
  if (response.ok && response.headers.get("Content-Type")?.startsWith("text/csv")) return response.blob();
  if (response.ok) return response.status === 204 ? null : response.json();
  const problem = await response.json().catch(() => ({ detail: `the server answered ${response.status}` }));
  if (response.status === 401 && !address.endsWith("/session")) dispatchEvent(new Event("loggedout"));
  const doubt = response.status === 504 && method !== "GET" ? ". The device may have carried out the request." : "";
  throw Object.assign(new Error(sentence(problem.detail) + doubt), { status: response.status });
}

/** Asks for a route again and again, showing each answer, until `show` returns true. Gives the last. */
export async function follow(route, signal, show, pause = 300) {
  for (;;) {
    const answer = await get(route);
    signal.throwIfAborted();
    if (show(answer)) return answer;
    await new Promise((resume) => setTimeout(resume, pause));
  }
}
