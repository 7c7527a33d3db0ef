import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";
import { QueueError } from "./errors.js";

export interface Address {
  /** For messages. It has no user and no password. */
  readonly name: string;
  readonly options: Pick<RedisOptions, "host" | "port" | "username" | "password" | "tls"> & { readonly db: number };
}

const usualPort = 6379;

/** A faulty address is not quoted, since there is no telling which part of it is the password. */
export function parseAddress(text: string): Address {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text.trim());
    if (/^rediss?:$/.test(protocol) && hostname !== "" && /^\/?\d*$/.test(pathname + search + hash)) {
      const host = hostname.replace(/^\[(.*)\]$/, "$1");
      const options = {
        host,
        port: Number(port || usualPort),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username),
        password: decodeURIComponent(password),
        ...(protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
      };
      return { name: `${protocol}//${hostname}:${options.port}${options.db === 0 ? "" : pathname}`, options };
    }
  } catch {
    // The error of `URL` holds the whole text.
  }
  throw new QueueError(
    "invalid-address",
    "The address of a queue is redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss://... for TLS. " +
      "In a password, write / as %2F, # as %23, ? as %3F and % as %25.",
  );
}
