// Calls to the server. Each throws a Refusal, whose message is fit to show.

export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status 0 if there was no answer
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** @type {Session | null} */
let session = null;

/**
 * @param {"GET" | "POST" | "PUT" | "PATCH" | "DELETE"} method
 * @param {string} path
 * @param {object} [body] a Blob is sent as it is, and anything else as JSON
 * @returns {Promise<any>}
 */
export async function call(method, path, body) {
  const send = () =>
    fetch(path, {
      method,
      headers: { "X-CSRF-Token": session?.token ?? "none" },
      body: body instanceof Blob || body === undefined ? body : JSON.stringify(body),
    }).catch(() => {
      throw new Refusal("The portal does not answer. Keep this page open, and try again.", 0);
    });
  let response = await send();
  // The user may have signed in again in another tab, to save what this one holds.
  if (response.status === 403 && session !== null && method !== "GET") {
    const old = session;
    const fresh = await call("GET", "/api/session");
    if (fresh.id === old.id && fresh.token !== old.token) {
      session = fresh;
      response = await send();
    }
  }
  const answer = await response.json().catch(() => null);
  if (response.ok && answer !== null) return answer;
  throw new Refusal(answer?.error ?? `The request failed (${response.status}).`, response.status);
}

/** @returns {Promise<Session>} */
export async function loadSession() {
  const loaded = await call("GET", "/api/session");
  session = loaded;
  return loaded;
}

/** @returns {Promise<Vocabulary>} */
export const loadVocabulary = () => call("GET", "/api/vocabulary");

/** @type {(id: number) => Promise<StoredCase>} */
export const loadCase = (id) => call("GET", `/api/cases/${id}`);

/**
 * Makes all the changes, or none. It is refused if the case has changed since `stored` was loaded.
 * @type {(stored: StoredCase, changes: CaseChange[]) => Promise<StoredCase>}
 */
export const changeCase = ({ id, revision }, changes) =>
  call("PATCH", `/api/cases/${id}`, { revision, changes });

/** @type {(stored: StoredCase) => Promise<CaseCheck>} */
export const checkCase = ({ id }) => call("POST", `/api/cases/${id}/check`);

/** @type {(stored: StoredCase) => Promise<RunState>} */
export const startRun = ({ id, revision }) => call("POST", `/api/cases/${id}/run`, { revision });

/** @type {(id: number) => Promise<RunState>} */
export const loadRun = (id) => call("GET", `/api/cases/${id}/run`);

/** @type {(stored: StoredCase, name: string) => string} */
export const fileAddress = ({ id }, name) => `/api/cases/${id}/files/${encodeURIComponent(name)}`;

/** @param {Blob} content */
export function checkSize(content) {
  const most = session?.most_upload_bytes ?? Infinity;
  if (content.size > most)
    throw new Refusal(`This file is larger than the limit of ${most / 2 ** 20} MB.`, 413);
}

/**
 * Adds a file to the case, or replaces the one of that name.
 * @type {(stored: StoredCase, name: string, content: Blob) => Promise<StoredCase>}
 */
export async function putFile(stored, name, content) {
  checkSize(content);
  return call("PUT", `${fileAddress(stored, name)}?revision=${stored.revision}`, content);
}

/** @type {(stored: StoredCase, name: string) => Promise<StoredCase>} */
export const removeFile = (stored, name) =>
  call("DELETE", `${fileAddress(stored, name)}?revision=${stored.revision}`);
