// A Cloudflare Worker: POST a table, and get its network as JSON.

import { GemsError, ggm, readTable } from "gems-wasm";

export default {
  async fetch(request) {
    if (request.method !== "POST")
      return new Response("POST a CSV file.\n", { status: 405, headers: { allow: "POST" } });
    try {
      return Response.json(await ggm(await readTable(await request.arrayBuffer())));
    } catch (error) {
      if (!(error instanceof GemsError) || error.code === "internal") throw error;
      return Response.json({ code: error.code, message: error.message }, { status: 400 });
    }
  },
};
