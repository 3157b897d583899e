#!/usr/bin/env python3
"""Texts a radio, then shows the receipt and all else that arrives, until Ctrl-C. Needs only the standard library.

    export DATASWITCH_URL=http://127.0.0.1:8081 DATASWITCH_TOKEN=...
    python3 dispatch.py '7034 130' 'Go to Harbour Road 12'
"""
import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.request
import uuid

URL = os.environ.get("DATASWITCH_URL", "http://127.0.0.1:8081")
TOKEN = os.environ.get("DATASWITCH_TOKEN")


def call(path, body=None, headers=None):
    """Repeats the request until the switch has accepted it or refused it for good."""
    request = urllib.request.Request(
        URL + path,
        data=None if body is None else json.dumps(body).encode(),
        headers={"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json", **(headers or {})},
    )
    while True:
        try:
            with urllib.request.urlopen(request, timeout=40) as answer:
                return json.loads(answer.read() or "{}")
        except urllib.error.HTTPError as refusal:
            if "Retry-After" not in refusal.headers:
                sys.exit(f"refused: {refusal.read().decode().strip()}")
            time.sleep(int(refusal.headers["Retry-After"]))
        except (OSError, http.client.HTTPException) as fault:
            print(f"no answer, trying again: {fault}", file=sys.stderr)
            time.sleep(1)


def describe(item):
    if item["type"] == "receipt":
        return f"receipt for {item.get('reference')}: {item['state']} {item.get('reason', '')}".strip()
    if item["type"] == "telegram" and "text" in item:
        return f"{item['from']}: {item['text']}"
    return json.dumps(item)  # A position, an event, binary data, or a type from a later release.


def main(to, text):
    # With the key, a request that is repeated after a lost answer sends the text only once.
    telegram = {"to": to, "text": text, "reference": "job-1"}
    accepted = call("/v1/telegrams", telegram, {"Idempotency-Key": str(uuid.uuid4())})
    print(f"accepted as {accepted['id']}", flush=True)
    while True:
        items = call("/v1/inbox?wait=30s")["items"]
        for item in items:
            print(describe(item), flush=True)
        # Acknowledge after the work is done. After a crash, the items come again with the same ids.
        if items:
            call("/v1/inbox/ack", {"ids": [item["id"] for item in items]})


if __name__ == "__main__":
    if len(sys.argv) != 3 or not TOKEN:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        pass
