openapi: 3.1.0
info:
  title: dataswitch clients
  version: "1"
  description: >-
    A client sends telegrams and receives its items through any node. Items come at least once and in order. Later
    releases may add paths, fields, item types and enum values.
servers:
  - url: http://127.0.0.1:8081
security:
  - token: []

paths:
  /v1/telegrams:
    post:
      operationId: send
      summary: Send one telegram, or a list of up to 1,000 in order
      parameters:
        - name: Idempotency-Key
          in: header
          description: A repeat with the same key and body within 24 hours gets the first id, and sends nothing.
          schema: { type: string, minLength: 1, maxLength: 255 }
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/Send"
                - { type: array, minItems: 1, maxItems: 1000, items: { $ref: "#/components/schemas/Send" } }
      responses:
        "202":
          description: Accepted. Each copy for a gateway with store and forward is on disk.
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Accepted"
                  - $ref: "#/components/schemas/Results"
        "207":
          description: Some telegrams of the list are refused.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Results" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/telegrams/{id}:
    get:
      operationId: getTelegram
      summary: What the journal knows of a telegram that this client has sent or was sent
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The state of each copy
          content:
            application/json:
              schema: { $ref: "#/components/schemas/States" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/inbox:
    get:
      operationId: readInbox
      summary: The oldest items that are not acknowledged
      parameters:
        - name: wait
          in: query
          description: How long to wait if there are none, such as 5s or 500ms. At most a minute.
          schema: { type: string, default: 0s }
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 100 } }
      responses:
        "200":
          description: The items, the oldest first
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Inbox" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/inbox/ack:
    post:
      operationId: acknowledge
      summary: Remove items from the inbox. An unknown id is ignored.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Ack" }
      responses:
        "204": { description: The items will not come again. }
        default: { $ref: "#/components/responses/Problem" }
  /v1/stream:
    get:
      operationId: openStream
      summary: A WebSocket with one JSON value in each message
      description: >-
        The client writes a Send, a list of them, or an Ack. Without an Authorization header, its first message must be an
        Auth, which is answered by Ready. The switch writes each Item, and one Accepted or Problem for each Send, in the
        order of the sends. An item that is not acknowledged within 30 seconds comes again.
      security:
        - token: []
        - {}
      responses:
        "101": { description: The WebSocket is open. }
        default: { $ref: "#/components/responses/Problem" }
  /v1/radios:
    get:
      operationId: listRadios
      summary: The last positions of the radios that the client's application may see
      parameters:
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 1000 } }
        - { name: cursor, in: query, description: The next of the page before, schema: { type: string } }
        - { name: estimate, in: query, description: Adds the field estimate, schema: { type: boolean, default: false } }
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Radios" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/radios/{radio}:
    get:
      operationId: getRadio
      summary: One radio's last position
      parameters:
        - { name: radio, in: path, required: true, schema: { type: string } }
        - { name: estimate, in: query, description: Adds the field estimate, schema: { type: boolean, default: false } }
      responses:
        "200":
          description: The last position
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Radio" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/radios/{radio}/locate:
    post:
      operationId: locateRadio
      summary: Ask a radio for its position, within its cell's budget, and wait for its next report
      parameters:
        - { name: radio, in: path, required: true, schema: { type: string } }
        - { name: wait, in: query, description: At most a minute, schema: { type: string, default: 30s } }
      responses:
        "200":
          description: The radio's report. It may have no fix.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Radio" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/openapi.yaml:
    get:
      operationId: getOpenApi
      summary: This description
      security: []
      responses:
        "200":
          description: This description
          content:
            application/yaml: {}

webhooks:
  item:
    post:
      summary: One item, for a client that has a webhook. It is signed as in Standard Webhooks.
      parameters:
        - { name: webhook-id, in: header, required: true, schema: { type: string } }
        - { name: webhook-timestamp, in: header, required: true, schema: { type: integer } }
        - { name: webhook-signature, in: header, required: true, schema: { type: string } }
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Item" }
      responses:
        2XX: { description: Acknowledges the item. After any other answer it comes again. }

components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  responses:
    Problem:
      description: A refusal. 429 and 503 have Retry-After.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
  schemas:
    Send:
      type: object
      description: It has either text or base64.
      properties:
        type: { enum: [send, telegram] }
        to: { type: string, description: "A subscriber and a port. Without it, the routes decide.", examples: [7034 130] }
        text: { type: string }
        base64: { type: string }
        reference: { type: string, maxLength: 128, description: The client's own name for the telegram }
        receipt: { type: boolean, description: Whether to get receipts. The default is true if there is a reference. }
    Ack:
      type: object
      required: [ids]
      properties:
        type: { const: ack }
        ids: { type: array, maxItems: 1000, items: { type: string } }
    Auth:
      type: object
      required: [token]
      properties:
        type: { const: auth }
        token: { type: string }
    Ready:
      type: object
      required: [type, client]
      properties:
        type: { const: ready }
        client: { type: string, examples: [dispatch 8000] }
    Accepted:
      type: object
      required: [type, id]
      properties:
        type: { const: accepted }
        id: { type: string, maxLength: 32 }
        reference: { type: string }
    Problem:
      type: object
      required: [type, status, reason, detail]
      properties:
        type: { const: problem }
        status: { type: integer }
        reason: { type: string, description: "A drop reason such as unknown-port, or another word such as unauthorized" }
        detail: { type: string }
        id: { type: string, description: "The refused telegram, as the journal knows it" }
        reference: { type: string }
        retry_after: { type: integer, description: Seconds. Present if the same request may succeed later. }
    Results:
      type: object
      required: [results]
      properties:
        results:
          type: array
          items:
            oneOf:
              - $ref: "#/components/schemas/Accepted"
              - $ref: "#/components/schemas/Problem"
    States:
      type: object
      required: [id, copies]
      properties:
        id: { type: string }
        copies: { type: array, items: { $ref: "#/components/schemas/Copy" } }
    Copy:
      type: object
      required: [copy, state]
      properties:
        copy: { type: integer }
        to: { type: string }
        state: { enum: [waiting, sent, received, failed, unconfirmed, dropped, unknown] }
        reason: { type: string }
    Inbox:
      type: object
      required: [items]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Item" } }
    Item:
      oneOf:
        - $ref: "#/components/schemas/Telegram"
        - $ref: "#/components/schemas/Receipt"
        - $ref: "#/components/schemas/Position"
        - $ref: "#/components/schemas/Event"
    Telegram:
      type: object
      description: It has text if the body is UTF-8 without control characters other than tabs and line ends, or else base64.
      required: [id, type, from, time]
      properties:
        id: { type: string, maxLength: 32 }
        type: { const: telegram }
        from: { type: string, description: A reply goes to this address., examples: [7034 130] }
        from_name: { type: string, description: From the directory }
        time: { type: string, format: date-time, description: When it came to the switch }
        status: { type: integer, description: The number of a TETRA status }
        status_name: { type: string }
        text: { type: string }
        base64: { type: string }
        emergency: { const: true }
    Receipt:
      type: object
      description: The final end of one copy.
      required: [id, type, time, telegram_id, copy, state]
      properties:
        id: { type: string, maxLength: 32 }
        type: { const: receipt }
        time: { type: string, format: date-time }
        telegram_id: { type: string }
        copy: { type: integer }
        reference: { type: string }
        to: { type: string, description: Absent if the copy never had a destination }
        state: { enum: [sent, received, failed, unconfirmed, dropped] }
        reason: { type: string }
        detail: { type: string }
    Position:
      type: object
      description: Only an emergency comes without a fix.
      required: [id, type, from, radio, time, latitude, longitude, reason, emergency, ignition, statuses]
      properties:
        id: { type: string, maxLength: 32 }
        type: { const: position }
        from: { type: string }
        from_name: { type: string }
        radio: { type: string }
        time: { type: string, format: date-time }
        latitude: { type: [number, "null"] }
        longitude: { type: [number, "null"] }
        radius_m: { type: [number, "null"] }
        altitude_m: { type: [number, "null"] }
        speed_kmh: { type: [number, "null"] }
        heading_deg: { type: [number, "null"] }
        reason: { type: string, examples: [interval] }
        emergency: { type: boolean }
        ignition: { type: string }
        statuses: { type: array, items: { type: string } }
    Event:
      type: object
      required: [id, type, from, event, radio, time, latitude, longitude]
      properties:
        id: { type: string, maxLength: 32 }
        type: { const: event }
        from: { type: string }
        from_name: { type: string }
        event:
          enum: [enter, leave, emergency, emergency-raised, emergency-acknowledged, emergency-closed]
          description: >-
            emergency comes with each emergency report or marked status. The last three come when the state of an
            emergency changes, and their time is that of the change.
        emergency_id: { type: string, description: "With a change of state: the id in the operators' API" }
        source: { enum: [location, status], description: "With a change of state: what raised the emergency" }
        detail: { type: string, description: "With a change of state: words such as the name of the status" }
        position_time: { type: string, format: date-time, description: "With a change of state: the time of the fix" }
        by: { type: string, description: Who acknowledged or closed the emergency }
        note: { type: string, description: "That operator's note, which may be empty" }
        geofence: { type: string }
        radio: { type: string }
        time: { type: string, format: date-time }
        latitude: { type: [number, "null"] }
        longitude: { type: [number, "null"] }
        radius_m: { type: [number, "null"] }
        altitude_m: { type: [number, "null"] }
        speed_kmh: { type: [number, "null"] }
        heading_deg: { type: [number, "null"] }
    Radios:
      type: object
      required: [radios]
      properties:
        radios: { type: array, items: { $ref: "#/components/schemas/Radio" } }
        next: { type: string }
    Radio:
      type: object
      required: [radio, application, from, time, heard, latitude, longitude, reason, emergency, ignition, coarse]
      properties:
        radio: { type: string }
        application: { type: string }
        from: { type: string }
        time: { type: string, format: date-time, description: The time of the fix }
        heard: { type: string, format: date-time, description: "When its last report came, with or without a fix" }
        latitude: { type: [number, "null"] }
        longitude: { type: [number, "null"] }
        radius_m: { type: [number, "null"] }
        altitude_m: { type: [number, "null"] }
        speed_kmh: { type: [number, "null"] }
        heading_deg: { type: [number, "null"] }
        reason: { type: string }
        emergency: { type: boolean }
        ignition: { type: string }
        coarse: { type: boolean, description: Whether the fix is a network's estimate }
        geofences: { type: array, items: { type: string } }
        granted_distance_m: { type: integer, description: How far the radio may move without a report. Absent without a distance trigger. }
        estimate:
          description: Only with estimate=true. It is null if the unit has no fix of its own.
          oneOf: [{ $ref: "#/components/schemas/Estimate" }, { type: "null" }]
    Estimate:
      type: object
      description: Where the unit probably is now, by dead reckoning from its last fix.
      required: [latitude, longitude, uncertainty_m, time]
      properties:
        latitude: { type: number }
        longitude: { type: number }
        uncertainty_m: { type: number, description: The unit is expected within this distance. }
        time: { type: string, format: date-time, description: The time for which it was computed. }
