openapi: 3.1.0
info:
  title: dataswitch
  version: "1"
  description: >-
    Any node answers for the whole cluster. Loopback needs no token unless admin.trust-loopback is off. A viewer of one
    application gets only what is its own, and 404 for the rest. Later releases may add paths, fields and enum values.
servers:
  - url: /api/v1
security:
  - token: []
  - {}

paths:
  /me:
    get:
      operationId: getMe
      summary: Who the request counts as
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Me" } }
        default: { $ref: "#/components/responses/Error" }
  /status:
    get:
      operationId: getStatus
      summary: Nodes, links, gateways, the ledger and latency at once
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Status" } }
        default: { $ref: "#/components/responses/Error" }
  /status/history:
    get:
      operationId: getStatusHistory
      summary: The traffic and latency of the last hour, as far as the running nodes remember it
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/TrafficHistory" } }
        default: { $ref: "#/components/responses/Error" }
  /subscribers:
    get:
      operationId: getSubscribers
      summary: The subscribers that an address, a name or a group stands for
      parameters:
        - $ref: "#/components/parameters/subscriber"
        - $ref: "#/components/parameters/gateway"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Subscribers" } }
        default: { $ref: "#/components/responses/Error" }
  /nodes:
    get:
      operationId: getNodes
      summary: The members of the cluster
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Nodes" } }
        default: { $ref: "#/components/responses/Error" }
  /links:
    get:
      operationId: getLinks
      summary: The links, with why and since when one is down
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Links" } }
        default: { $ref: "#/components/responses/Error" }
  /gateways:
    get:
      operationId: getGateways
      summary: The gateways and their counts
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Gateways" } }
        default: { $ref: "#/components/responses/Error" }
  /gateways/{port}/subscribers:
    get:
      operationId: getGatewaysPortSubscribers
      summary: The patterns of the subscribers that it admits
      parameters:
        - { name: port, in: path, required: true, schema: { type: integer } }
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Patterns" } }
        default: { $ref: "#/components/responses/Error" }
  /gateways/{port}/pause:
    post:
      operationId: postGatewaysPortPause
      summary: Hold back its deliveries on every node (admin)
      parameters:
        - { name: port, in: path, required: true, schema: { type: integer } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/PauseDone" } }
        default: { $ref: "#/components/responses/Error" }
  /gateways/{port}/resume:
    post:
      operationId: postGatewaysPortResume
      summary: Let it deliver again (admin)
      parameters:
        - { name: port, in: path, required: true, schema: { type: integer } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/PauseDone" } }
        default: { $ref: "#/components/responses/Error" }
  /links/{name}/pause:
    post:
      operationId: postLinksNamePause
      summary: Let it receive but not send (admin)
      parameters:
        - { name: name, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/PauseDone" } }
        default: { $ref: "#/components/responses/Error" }
  /links/{name}/resume:
    post:
      operationId: postLinksNameResume
      summary: Let it send again (admin)
      parameters:
        - { name: name, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/PauseDone" } }
        default: { $ref: "#/components/responses/Error" }
  /queues:
    get:
      operationId: getQueues
      summary: The queues that are not empty, deepest first
      parameters:
        - { name: order, in: query, description: "Only the order by address has pages.", schema: { enum: [depth, address] } }
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/subscriber"
        - $ref: "#/components/parameters/gateway"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Queues" } }
        default: { $ref: "#/components/responses/Error" }
  /queues/{port}:
    delete:
      operationId: deleteQueuesPort
      summary: Drop all that waits at a gateway (admin)
      parameters:
        - { name: port, in: path, required: true, schema: { type: integer } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Purged" } }
        default: { $ref: "#/components/responses/Error" }
  /queues/{port}/{subscriber}:
    delete:
      operationId: deleteQueuesPortSubscriber
      summary: Drop what waits for one destination (admin)
      parameters:
        - { name: port, in: path, required: true, schema: { type: integer } }
        - { name: subscriber, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Purged" } }
        default: { $ref: "#/components/responses/Error" }
  /drops:
    get:
      operationId: getDrops
      summary: Recent drops, the latest first
      parameters:
        - $ref: "#/components/parameters/subscriber"
        - $ref: "#/components/parameters/gateway"
        - $ref: "#/components/parameters/reason"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/table"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Drops" } }
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
  /journal:
    get:
      operationId: getJournal
      summary: What became of each copy of each telegram, the newest first
      parameters:
        - $ref: "#/components/parameters/subscriber"
        - $ref: "#/components/parameters/gateway"
        - $ref: "#/components/parameters/reason"
        - { name: id, in: query, description: "One telegram.", schema: { type: string } }
        - { name: application, in: query, description: "At either end, at the time.", schema: { type: string } }
        - { name: state, in: query, schema: { $ref: "#/components/schemas/CopyState" } }
        - { name: since, in: query, description: "The time of arrival: an age such as 2h, a date, or a time, in UTC unless it has an offset.", schema: { type: string } }
        - { name: until, in: query, description: "As since.", schema: { type: string } }
        - { name: bodies, in: query, description: "An answer that has a body is audited.", schema: { enum: ["on", "off"] } }
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/table"
      responses:
        "200":
          description: One page. It may be short, or even empty, and still have a next.
          headers:
            Dataswitch-Next: { description: "In CSV, the cursor of the next page.", schema: { type: string } }
            Dataswitch-Warning: { description: "In CSV, what the answer lacks.", schema: { type: string } }
          content:
            application/json: { schema: { $ref: "#/components/schemas/Journal" } }
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
  /journal/{service}/{subscriber}:
    delete:
      operationId: deleteJournalServiceSubscriber
      summary: Erase one subscriber's journal entries, recent drops and positions (admin)
      parameters:
        - { name: service, in: path, required: true, description: "Or unit, for the name in a tracker's reports.", schema: { type: string } }
        - { name: subscriber, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: Done, except on the silent nodes.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Erased" } }
        default: { $ref: "#/components/responses/Error" }
  /usage:
    get:
      operationId: getUsage
      summary: What each application has sent and received in a month, and its quotas
      parameters:
        - { name: month, in: query, description: "Such as 2026-12. The default is the present month.", schema: { type: string } }
        - { name: by, in: query, schema: { enum: [gateway, day, subscriber] } }
        - { name: subscriber, in: query, description: "One address, as the rows give it. It needs by=subscriber.", schema: { type: string } }
        - { name: application, in: query, schema: { type: string } }
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/table"
      responses:
        "200":
          description: The answer. Only rows by subscriber have pages.
          headers:
            Dataswitch-Next: { description: "In CSV, the cursor of the next page.", schema: { type: string } }
            Dataswitch-Warning: { description: "In CSV, what the answer lacks.", schema: { type: string } }
          content:
            application/json: { schema: { $ref: "#/components/schemas/Usage" } }
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
  /backup:
    get:
      operationId: getBackup
      summary: A backup of the running switch (admin)
      responses:
        "200":
          description: >-
            A zip file, streamed. Its last entry is manifest.json, which a backup that failed on the way lacks.
            While another backup runs on this node, the answer is 409.
          content:
            application/zip: {}
        default: { $ref: "#/components/responses/Error" }
  /held:
    get:
      operationId: getHeld
      summary: The stored telegrams that a restore holds back, the oldest first (admin)
      parameters:
        - { name: gateway, in: query, description: "The gateway that would deliver.", schema: { type: integer } }
        - { name: subscriber, in: query, description: "The destination. One address.", schema: { type: string } }
        - { name: id, in: query, description: "A telegram's id.", schema: { type: string } }
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Held" } }
        default: { $ref: "#/components/responses/Error" }
  /held/release:
    post:
      operationId: postHeldRelease
      summary: Deliver the held telegrams that match, or all (admin)
      parameters:
        - { name: gateway, in: query, description: "The gateway that would deliver.", schema: { type: integer } }
        - { name: subscriber, in: query, description: "The destination. One address.", schema: { type: string } }
        - { name: id, in: query, description: "A telegram's id.", schema: { type: string } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/HeldMoved" } }
        default: { $ref: "#/components/responses/Error" }
  /held/purge:
    post:
      operationId: postHeldPurge
      summary: Drop the held telegrams that match, or all (admin)
      parameters:
        - { name: gateway, in: query, description: "The gateway that would deliver.", schema: { type: integer } }
        - { name: subscriber, in: query, description: "The destination. One address.", schema: { type: string } }
        - { name: id, in: query, description: "A telegram's id.", schema: { type: string } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/HeldMoved" } }
        default: { $ref: "#/components/responses/Error" }
  /trace:
    get:
      operationId: getTrace
      summary: Each step of the telegrams that pass, as server-sent events
      parameters:
        - $ref: "#/components/parameters/subscriber"
        - $ref: "#/components/parameters/gateway"
        - $ref: "#/components/parameters/reason"
      responses:
        "200":
          description: >-
            An event "open" (schema Open) once every node is tracing, then "step" (Step), and "gap" (Gap) where steps
            were missed. A comment comes each second.
          content:
            text/event-stream: {}
        default: { $ref: "#/components/responses/Error" }
  /routes:
    get:
      operationId: getRoutes
      summary: The switch routes
      parameters:
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/subscriber"
        - $ref: "#/components/parameters/gateway"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Routes" } }
        default: { $ref: "#/components/responses/Error" }
  /directory:
    get:
      operationId: getDirectory
      summary: The directory
      parameters:
        - $ref: "#/components/parameters/table"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Directory" } }
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
  /explain:
    post:
      operationId: postExplain
      summary: Where a telegram would go, and why
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Trial" } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Explanation" } }
        default: { $ref: "#/components/responses/Error" }
  /send:
    post:
      operationId: postSend
      summary: Let a test telegram arrive as if its sender had sent it (admin)
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Trial" } }
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Sent" } }
        default: { $ref: "#/components/responses/Error" }
  /config:
    get:
      operationId: getConfig
      summary: A version of the shared configuration, by default the newest (admin)
      parameters:
        - { name: version, in: query, schema: { type: integer } }
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigContent" } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: postConfig
      summary: Check a configuration on every node, and make it the next version on all (admin)
      description: The body may be in gzip. 409 means that another change came first, or that a node is in the way.
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/ConfigChange" } }
      responses:
        "200":
          description: Every node has accepted it.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigOutcome" } }
        "422":
          description: It has faults.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigFaults" } }
        default: { $ref: "#/components/responses/Error" }
  /config/rollback:
    post:
      operationId: postRollback
      summary: Make an earlier version the next version (admin)
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/ConfigChange" } }
      responses:
        "200":
          description: Every node has accepted it.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigOutcome" } }
        "422":
          description: It has faults.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigFaults" } }
        default: { $ref: "#/components/responses/Error" }
  /config/history:
    get:
      operationId: getConfigHistory
      summary: The versions, the newest first, and the version that each node runs (admin)
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigHistory" } }
        default: { $ref: "#/components/responses/Error" }
  /config/diff:
    get:
      operationId: getConfigDiff
      summary: What changes from one version to another, by default to the newest (admin)
      parameters:
        - { name: from, in: query, schema: { type: integer } }
        - { name: to, in: query, schema: { type: integer } }
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigDifference" } }
        default: { $ref: "#/components/responses/Error" }
  /directory/{application}:
    get:
      operationId: getOwnDirectory
      summary: The part of the directory that an application keeps itself; its operator may read it too (admin)
      parameters:
        - { name: application, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The sheet, as it was sent.
          content:
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: putOwnDirectory
      summary: Replace that part, as the next version. An empty body removes it; its operator may do this too (admin)
      parameters:
        - { name: application, in: path, required: true, schema: { type: string } }
      requestBody:
        content:
          text/csv: {}
      responses:
        "200":
          description: Every node has accepted it.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigOutcome" } }
        "422":
          description: It has faults.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ConfigFaults" } }
        default: { $ref: "#/components/responses/Error" }
  /reload:
    post:
      operationId: postReload
      summary: Let every node read its configuration file again (admin)
      responses:
        "200":
          description: Done.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Reloaded" } }
        "409":
          description: A node has refused its file, or did not answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Reloaded" } }
        default: { $ref: "#/components/responses/Error" }
  /emergencies:
    get:
      operationId: getEmergencies
      summary: Open, acknowledged and then closed emergencies, the newest of each first
      description: >-
        The node answers from memory, so the list may be polled. A viewer of one application also gets the emergencies
        of radios that are shared with it. limit is 100 by default, and at most 1000.
      parameters:
        - name: state
          in: query
          description: active means open or acknowledged.
          schema: { enum: [active, closed, all], default: active }
        - $ref: "#/components/parameters/subscriber"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Emergencies" } }
        default: { $ref: "#/components/responses/Error" }
  /emergencies/{id}/acknowledge:
    post:
      operationId: postEmergenciesIdAcknowledge
      summary: Acknowledge an open emergency; an operator may acknowledge its own (admin)
      description: The status is 409 if the emergency is not open, or another operator was first.
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
      requestBody:
        required: false
        content:
          application/json: { schema: { $ref: "#/components/schemas/EmergencyNote" } }
      responses:
        "200":
          description: The emergency in its new state.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Emergency" } }
        default: { $ref: "#/components/responses/Error" }
  /emergencies/{id}/close:
    post:
      operationId: postEmergenciesIdClose
      summary: Close an acknowledged emergency; an operator may close its own (admin)
      description: The status is 409 if the emergency is not acknowledged, or another operator was first.
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
      requestBody:
        required: false
        content:
          application/json: { schema: { $ref: "#/components/schemas/EmergencyNote" } }
      responses:
        "200":
          description: The emergency in its new state.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Emergency" } }
        default: { $ref: "#/components/responses/Error" }
  /blocks:
    get:
      operationId: getBlocks
      summary: The blocks in force, newest first
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Blocks" } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: postBlocks
      summary: Block a subscriber both ways; an operator may block its own (admin)
      description: >-
        Its telegrams are dropped with the reason blocked. The status is 409 while a node runs an older release, or if
        there are too many blocks.
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/NewBlock" } }
      responses:
        "200":
          description: In force, except on the silent nodes.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Blocked" } }
        default: { $ref: "#/components/responses/Error" }
  /blocks/{service}/{subscriber}:
    delete:
      operationId: deleteBlocksServiceSubscriber
      summary: Lift a subscriber's blocks; an operator may lift its own (admin)
      parameters:
        - { name: service, in: path, required: true, schema: { type: string } }
        - { name: subscriber, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: Lifted, except on the silent nodes.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Unblocked" } }
        default: { $ref: "#/components/responses/Error" }
  /serving-cells/{radio}:
    put:
      operationId: putServingCellsRadio
      summary: Tell which cell serves a radio; an operator may tell it of its own (admin)
      description: >-
        It goes before the nearest site, but after a cell's list of radios. It is forgotten after an hour, unless it is
        told again. The status is 400 for an unknown cell, and 409 if 100,000 other radios have a serving cell.
      parameters:
        - { name: radio, in: path, required: true, schema: { type: string } }
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/NewServingCell" } }
      responses:
        "200":
          description: In force on this node, and on its way to the others.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ServingCell" } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteServingCellsRadio
      summary: Withdraw a radio's serving cell; an operator may withdraw that of its own (admin)
      parameters:
        - { name: radio, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: In force on this node, and on its way to the others.
          content:
            application/json: { schema: { $ref: "#/components/schemas/ServingCell" } }
        default: { $ref: "#/components/responses/Error" }
  /outlets:
    get:
      operationId: getOutlets
      summary: Every way by which a telegram or a position can leave this node, and its sockets (admin)
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Outlets" } }
        default: { $ref: "#/components/responses/Error" }
  /audit:
    get:
      operationId: getAudit
      summary: The latest changes (admin)
      parameters:
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Audit" } }
        default: { $ref: "#/components/responses/Error" }
  /radios:
    get:
      operationId: getRadios
      summary: The last position of every unit
      parameters:
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/estimate"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Radio" } } }
            application/geo+json: {}
            application/gpx+xml: {}
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
  /radios/{application}:
    get:
      operationId: getRadiosApplication
      summary: Those of one application
      parameters:
        - { name: application, in: path, required: true, schema: { type: string } }
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/estimate"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Radio" } } }
            application/geo+json: {}
            application/gpx+xml: {}
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
  /radios/{application}/{radio}:
    get:
      operationId: getRadiosApplicationRadio
      summary: That of one unit
      parameters:
        - { name: application, in: path, required: true, schema: { type: string } }
        - { name: radio, in: path, required: true, schema: { type: string } }
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/estimate"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Radio" } }
            application/geo+json: {}
            application/gpx+xml: {}
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
  /radios/{application}/{radio}/history:
    get:
      operationId: getRadiosApplicationRadioHistory
      summary: Its reports, oldest first
      parameters:
        - { name: application, in: path, required: true, schema: { type: string } }
        - { name: radio, in: path, required: true, schema: { type: string } }
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Fix" } } }
            application/geo+json: {}
            application/gpx+xml: {}
            text/csv: {}
        default: { $ref: "#/components/responses/Error" }
  /map:
    get:
      operationId: getMap
      summary: Tiles, layers, cells, repeaters and geofences
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Backdrop" } }
        default: { $ref: "#/components/responses/Error" }
  /map/tiles/{z}/{x}/{y}:
    get:
      operationId: getMapTile
      summary: One tile of the file that admin.map.tiles names
      parameters:
        - { name: z, in: path, required: true, schema: { type: integer, minimum: 0, maximum: 24 } }
        - { name: x, in: path, required: true, schema: { type: integer, minimum: 0 } }
        - { name: y, in: path, required: true, description: Counted from the north., schema: { type: integer, minimum: 0 } }
      responses:
        "200":
          description: The tile as it is stored. A compressed tile has a Content-Encoding.
          content:
            application/vnd.mapbox-vector-tile: {}
            image/*: {}
        "204": { description: The file has no such tile. }
        default: { $ref: "#/components/responses/Error" }
  /map/layers/{name}:
    get:
      operationId: getMapLayer
      summary: One of admin.map.layers, as a GeoJSON FeatureCollection
      parameters:
        - { name: name, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/LayerFeatures" } }
        default: { $ref: "#/components/responses/Error" }
  /map/view:
    get:
      operationId: getMapView
      summary: All units in an area, alone or in clusters, with a page of their list and every emergency
      parameters:
        - $ref: "#/components/parameters/within"
        - { name: zoom, in: query, required: true, schema: { type: integer, minimum: 0, maximum: 24 } }
        - name: search
          in: query
          description: A name or a part of it, an address, a pattern or a group. The list then has the matches everywhere.
          schema: { type: string }
        - { name: spot, in: query, description: "Lists only this area, written as within is.", schema: { type: string } }
        - { name: cursor, in: query, description: The last answer's next., schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/MapView" } }
        default: { $ref: "#/components/responses/Error" }
  /map/radio:
    get:
      operationId: getMapRadio
      summary: One unit's position and estimate, in each application that has heard it
      parameters:
        - { name: radio, in: query, required: true, description: Its address or identifier., schema: { type: string } }
        - { name: application, in: query, schema: { type: string } }
      responses:
        "200":
          description: The list is empty if the unit has not been heard.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Marks" } }
        default: { $ref: "#/components/responses/Error" }
  /map/radios:
    get:
      operationId: getMapRadios
      summary: Every emergency, and the last heard of the other units that match, up to 2000
      parameters:
        - $ref: "#/components/parameters/subscriber"
        - $ref: "#/components/parameters/within"
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Marks" } }
        default: { $ref: "#/components/responses/Error" }
  /cells:
    get:
      operationId: getCells
      summary: The load of each cell
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Cell" } } }
        default: { $ref: "#/components/responses/Error" }
  /cells/{name}:
    get:
      operationId: getCellsName
      summary: One cell, with its radios
      parameters:
        - { name: name, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Cell" } }
        default: { $ref: "#/components/responses/Error" }
  /control-channel:
    get:
      operationId: getControlChannel
      summary: The slotted ALOHA curve for short reports
      responses:
        "200":
          description: The answer.
          content:
            application/json: { schema: { $ref: "#/components/schemas/Curve" } }
        default: { $ref: "#/components/responses/Error" }
  /openapi.yaml:
    get:
      operationId: getOpenapiYaml
      summary: This file
      responses:
        "200":
          description: The answer.
          content:
            application/yaml: {}
        default: { $ref: "#/components/responses/Error" }

components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  responses:
    Error:
      description: 400 a faulty request, 401 no known token, 403 not allowed, 404, 405, 409, 429 too many at once, 503.
      content:
        application/json: { schema: { $ref: "#/components/schemas/Error" } }
  parameters:
    subscriber:
      name: subscriber
      in: query
      description: At either end. An address, a pattern, a name or @group from the directory, or an address with its gateway, such as <7034 130>.
      schema: { type: string }
    gateway:
      name: gateway
      in: query
      description: At either end. A port, or link:NAME.
      schema: { type: string }
    reason:
      name: reason
      in: query
      description: Only drops for this reason.
      schema: { type: string }
    limit:
      name: limit
      in: query
      description: The most to give.
      schema: { type: integer }
    cursor:
      name: cursor
      in: query
      description: The next of the previous page. Repeat the other parameters too.
      schema: { type: string }
    offset:
      name: offset
      in: query
      description: How many to leave out at the start.
      schema: { type: integer }
    table:
      name: format
      in: query
      description: CSV is safe to open in a spreadsheet.
      schema: { enum: [json, csv] }
    estimate:
      name: estimate
      in: query
      description: Adds the field estimate. It needs the format json or geojson.
      schema: { type: boolean, default: false }
    format:
      name: format
      in: query
      description: The default is json.
      schema: { enum: [json, geojson, gpx, csv] }
    from:
      name: from
      in: query
      description: The earliest time.
      schema: { type: string, format: date-time }
    to:
      name: to
      in: query
      description: The latest time.
      schema: { type: string, format: date-time }
    within:
      name: within
      in: query
      description: South, west, north and east in degrees, with commas between them.
      schema: { type: string }
  schemas:
    Held:
      type: object
      required: [count, gateways, telegrams]
      properties:
        count: { type: integer, description: "All that match, also beyond the limit." }
        gateways: { type: array, items: { $ref: "#/components/schemas/HeldAtGateway" } }
        telegrams: { type: array, items: { $ref: "#/components/schemas/HeldTelegram" } }
    HeldAtGateway:
      type: object
      required: [gateway, count]
      properties:
        gateway: { type: integer }
        count: { type: integer }
    HeldTelegram:
      type: object
      required: [id, copy, from, to, bytes, arrived, expires, expired]
      properties:
        id: { type: string }
        copy: { type: integer }
        from: { type: string, description: "The subscriber and its gateway, as in a header." }
        to: { type: string }
        bytes: { type: integer }
        arrived: { type: string, format: date-time }
        expires: { type: string, format: date-time }
        expired: { type: boolean }
    HeldMoved:
      type: object
      required: [count]
      properties:
        count: { type: integer, description: "How many this request has released or purged." }
    Error:
      type: object
      required: [error]
      properties:
        error: { type: string }
    Me:
      type: object
      required: [name, role, application, bodies, reasons, shared_configuration]
      properties:
        shared_configuration: { type: boolean, description: "Whether the cluster keeps versions of the configuration." }
        name: { type: string }
        role: { enum: [admin, operator, viewer] }
        application: { type: [string, "null"], description: "The only one that it sees." }
        bodies: { type: boolean }
        reasons: { type: array, items: { type: string }, description: "Every drop reason." }
    Party:
      type: object
      required: [subscriber, gateway, name]
      properties:
        subscriber: { type: string }
        gateway: { type: [integer, "null"], description: "Null where a link could name none." }
        name: { type: [string, "null"], description: "From the directory." }
    Counts:
      type: object
      required: [received, copied, delivered, delivered_own, dropped, queued, stored, handed_on]
      properties:
        received: { type: integer }
        copied: { type: integer }
        delivered: { type: integer }
        delivered_own:
          type: integer
          description: Those of the delivered that the switch itself made, which are reports, receipts and orders to radios.
        dropped: { type: integer }
        queued: { type: integer }
        stored: { type: integer, description: "Those of the queued that are on disk." }
        handed_on: { type: integer, description: "Sent to other nodes or the store, less what came from them." }
    Paused:
      type: object
      required: [by, since]
      properties:
        by: { type: string }
        since: { type: string, format: date-time }
    Health:
      type: object
      required: [version, started, same_settings, may_deliver, shards, subscribers, queue_memory_bytes, queue_memory_limit_bytes, heap_bytes, heap_limit_bytes, ledger]
      properties:
        version: { type: string }
        started: { type: string, format: date-time }
        same_settings: { type: boolean, description: "Whether it routes as the answering node does." }
        may_deliver: { type: boolean, description: "False while it is out of touch with the majority." }
        shards: { type: integer }
        subscribers: { type: integer }
        queue_memory_bytes: { type: integer }
        queue_memory_limit_bytes: { type: integer }
        heap_bytes: { type: integer }
        heap_limit_bytes: { type: integer }
        ledger: { $ref: "#/components/schemas/Counts" }
    Node:
      type: object
      required: [name, state, answering, health]
      properties:
        name: { type: string }
        state: { type: string, description: "Such as up, joining, leaving or unreachable." }
        answering: { type: boolean, description: "Whether the request came to this node." }
        health: { oneOf: [{ $ref: "#/components/schemas/Health" }, { type: "null" }] }
    LinkOnNode:
      type: object
      required: [node, state, cause, since]
      properties:
        node: { type: string }
        state: { enum: [up, down, standby] }
        cause: { type: string }
        since: { type: string, format: date-time }
    Link:
      type: object
      required: [name, type, state, cause, since, paused, gateways, nodes]
      properties:
        name: { type: string }
        type: { type: string }
        state: { enum: [up, down], description: "Up if it is up on any node." }
        cause: { type: string }
        since: { type: string, format: date-time }
        paused: { oneOf: [{ $ref: "#/components/schemas/Paused" }, { type: "null" }] }
        gateways: { type: array, items: { type: integer } }
        nodes: { type: array, items: { $ref: "#/components/schemas/LinkOnNode" } }
    Gateway:
      type: object
      required: [port, application, service, via, subscribers, paused, ledger]
      properties:
        port: { type: integer }
        application: { type: string }
        service: { type: string }
        via: { type: array, items: { type: string }, description: "Its sockets or links." }
        subscribers: { type: array, items: { type: string } }
        paused: { oneOf: [{ $ref: "#/components/schemas/Paused" }, { type: "null" }] }
        ledger: { $ref: "#/components/schemas/Counts" }
    Outlets:
      type: object
      required: [outlets, listeners]
      properties:
        outlets: { type: array, items: { $ref: "#/components/schemas/Outlet" } }
        listeners: { type: array, items: { $ref: "#/components/schemas/Listening" } }
    Outlet:
      type: object
      required: [kind, name, address, is_loopback]
      properties:
        kind: { type: string, description: "A link's type, or gateway, webhook, mlp-push or store." }
        name: { type: string }
        address: { type: string, description: "The host and port, or the device. It can be empty." }
        is_loopback: { type: boolean, description: "Whether it is known to be on loopback." }
    Listening:
      type: object
      required: [protocol, address]
      properties:
        protocol: { enum: [udp, tcp] }
        address: { type: string }
    DropCount:
      type: object
      required: [reason, count, cause, cure]
      properties:
        reason: { type: string }
        count: { type: integer }
        cause: { type: string }
        cure: { type: string }
    Latency:
      type: object
      required: [bounds_s, counts]
      properties:
        bounds_s: { type: array, items: { type: number } }
        counts: { type: array, items: { type: integer }, description: "Deliveries up to each bound and above the one before, and then the rest." }
    Status:
      type: object
      required: [time, nodes, ledger, drops, latency, links, gateways, silent_nodes]
      properties:
        time: { type: string, format: date-time }
        nodes: { type: array, items: { $ref: "#/components/schemas/Node" } }
        ledger: { $ref: "#/components/schemas/Counts" }
        drops: { type: array, items: { $ref: "#/components/schemas/DropCount" } }
        latency: { $ref: "#/components/schemas/Latency" }
        links: { type: array, items: { $ref: "#/components/schemas/Link" } }
        gateways: { type: array, items: { $ref: "#/components/schemas/Gateway" } }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    Nodes:
      type: object
      required: [nodes, silent_nodes]
      properties:
        nodes: { type: array, items: { $ref: "#/components/schemas/Node" } }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    Links:
      type: object
      required: [links, silent_nodes]
      properties:
        links: { type: array, items: { $ref: "#/components/schemas/Link" } }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    Gateways:
      type: object
      required: [gateways, silent_nodes]
      properties:
        gateways: { type: array, items: { $ref: "#/components/schemas/Gateway" } }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    Queue:
      type: object
      required: [destination, application, node, count, bytes, oldest_s, stored]
      properties:
        destination: { $ref: "#/components/schemas/Party" }
        application: { type: string }
        node: { type: string }
        count: { type: integer }
        bytes: { type: integer }
        oldest_s: { type: number }
        stored: { type: boolean }
    TrafficHistory:
      type: object
      required: [step_s, points, whole_since, silent_nodes]
      properties:
        step_s: { type: integer }
        points: { type: array, items: { $ref: "#/components/schemas/TrafficPoint" }, description: "The oldest first." }
        whole_since: { type: [string, "null"], format: date-time, description: "Before this, the points lack a node that started later." }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    TrafficPoint:
      type: object
      required: [time, received, delivered, dropped, median_s, p99_s]
      properties:
        time: { type: string, format: date-time }
        received: { type: number, description: "In telegrams a second, as are the next two." }
        delivered: { type: number }
        dropped: { type: number }
        median_s: { type: [number, "null"], description: "Half of the deliveries left within this time. Null if there were none." }
        p99_s: { type: [number, "null"] }
    Subscribers:
      type: object
      required: [understood, searched_for, subscribers, total]
      properties:
        understood: { type: boolean, description: "False if the text is no address, pattern, name or group." }
        searched_for: { type: array, items: { type: string } }
        subscribers: { type: array, items: { $ref: "#/components/schemas/Subscriber" }, description: "Those that a gateway admits. A range or a wildcard lists none." }
        total: { type: integer }
    Subscriber:
      type: object
      required: [subscriber, service, application, name, groups, gateways]
      properties:
        subscriber: { type: string }
        service: { type: string }
        application: { type: string }
        name: { type: [string, "null"] }
        groups: { type: array, items: { type: string } }
        gateways: { type: array, items: { type: integer } }
    Patterns:
      type: object
      required: [subscribers, total]
      properties:
        subscribers: { type: array, items: { type: string } }
        total: { type: integer }
    Queues:
      type: object
      required: [queues, total, next, silent_nodes]
      properties:
        next: { type: [string, "null"], description: "The cursor of the next page." }
        queues: { type: array, items: { $ref: "#/components/schemas/Queue" } }
        total: { type: integer }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    Drop:
      type: object
      required: [reason, cause, cure]
      properties:
        reason: { type: string }
        cause: { type: string }
        cure: { type: string }
    Body:
      type: object
      required: [text, hex]
      properties:
        text: { type: string, description: "With escapes for what cannot be printed." }
        hex: { type: string }
    Step:
      type: object
      required: [time, node, id, copy, journey, continues, step, gateway, source, destination, detail, stage, drop, size, body, earlier]
      properties:
        time: { type: string, format: date-time }
        node: { type: string }
        id:
          type: [string, "null"]
          maxLength: 32
          description: "The telegram's id. Null for a report that matches no telegram, and from a node of release 0.1.0."
        copy: { type: [integer, "null"], description: "The copy's number, from 0. Null for the arrival, which belongs to all copies." }
        journey: { type: [string, "null"], description: "The same for all steps of one telegram. New programs should use the id." }
        continues: { type: [string, "null"], description: "In the step stored, the journey of the steps after the store." }
        step: { enum: [arrived, routed, made, located, stored, queued, postponed, delivered, reported, dropped] }
        gateway: { type: string, description: "A port, or link:NAME." }
        source: { oneOf: [{ $ref: "#/components/schemas/Party" }, { type: "null" }] }
        destination: { oneOf: [{ $ref: "#/components/schemas/Party" }, { type: "null" }] }
        detail: { type: string }
        stage: { type: [string, "null"], description: "What a delivery report says." }
        drop: { oneOf: [{ $ref: "#/components/schemas/Drop" }, { type: "null" }] }
        size: { type: [integer, "null"] }
        body: { oneOf: [{ $ref: "#/components/schemas/Body" }, { type: "null" }], description: "The first 512 bytes, for those who may see them." }
        earlier: { type: integer, description: "How many like this drop came before it and are not kept." }
    Open:
      type: object
      required: [nodes]
      properties:
        nodes: { type: array, items: { type: string } }
    Gap:
      type: object
      required: [node, skipped, cause]
      properties:
        node: { type: string }
        skipped: { type: [integer, "null"] }
        cause: { type: string }
    Drops:
      type: object
      required: [drops, silent_nodes]
      properties:
        drops: { type: array, items: { $ref: "#/components/schemas/Step" } }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    CopyState:
      enum: [waiting, sent, received, failed, unconfirmed, dropped, unknown]
    JournalStep:
      type: object
      required: [time, node, step, stage, member, detail]
      properties:
        time: { type: string, format: date-time }
        node: { type: string }
        step: { enum: [arrived, made, queued, handed-on, taken-over, stored, found-in-store, postponed, part-sent, sent, located, dropped, reported] }
        stage: { type: [string, "null"], description: "What a delivery report says." }
        member: { oneOf: [{ $ref: "#/components/schemas/Party" }, { type: "null" }], description: "The radio that reported, if the copy went to a group." }
        detail: { type: string }
    JournalEntry:
      type: object
      required: [id, copy, time, state, reason, waiting_for, source, destination, application, destination_application, size, parts, link, drop, body, steps]
      properties:
        id: { type: string, maxLength: 32 }
        copy: { type: integer }
        time: { type: string, format: date-time, description: "When the telegram arrived." }
        state: { $ref: "#/components/schemas/CopyState" }
        reason: { type: [string, "null"], description: "For a dropped copy." }
        waiting_for: { type: [string, "null"], description: "What holds up a waiting copy." }
        source: { oneOf: [{ $ref: "#/components/schemas/Party" }, { type: "null" }] }
        destination: { oneOf: [{ $ref: "#/components/schemas/Party" }, { type: "null" }] }
        application: { type: [string, "null"], description: "The source's, at the time." }
        destination_application: { type: [string, "null"], description: "Null if the copy was refused before it was routed." }
        size: { type: integer, description: "In bytes, with the header." }
        parts: { type: integer }
        link: { type: [string, "null"], description: "The link by which it left, or else the link by which it came." }
        drop: { oneOf: [{ $ref: "#/components/schemas/Drop" }, { type: "null" }] }
        body: { oneOf: [{ $ref: "#/components/schemas/Body" }, { type: "null" }], description: "The first 2,048 bytes, if they are kept and may be seen." }
        steps: { type: array, items: { $ref: "#/components/schemas/JournalStep" } }
    JournalGap:
      type: object
      required: [node, from, to, cause, lost_steps]
      properties:
        node: { type: string }
        from: { type: string, format: date-time }
        to: { type: string, format: date-time }
        cause: { enum: [overflow, unwritten, crash] }
        lost_steps: { type: [integer, "null"] }
    Journal:
      type: object
      required: [entries, next, searched_for, kept_since, gaps, missing_nodes, silent_nodes]
      properties:
        entries: { type: array, items: { $ref: "#/components/schemas/JournalEntry" } }
        next: { type: [string, "null"] }
        searched_for: { type: array, items: { type: string }, description: "What the subscriber was taken for." }
        kept_since: { type: [string, "null"], description: "Nothing is known of earlier telegrams." }
        gaps: { type: array, items: { $ref: "#/components/schemas/JournalGap" } }
        missing_nodes: { type: array, items: { type: string }, description: "The nodes whose part could not be read." }
        silent_nodes: { type: array, items: { type: string }, description: "The members that did not answer." }
    Erased:
      type: object
      required: [erased_entries, silent_nodes]
      properties:
        erased_entries: { type: integer }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that may still hold the data." }
    UsageRow:
      type: object
      required: [day, application, gateway, direction, kind, subscriber, name, telegrams, parts, bytes, dropped]
      properties:
        day: { type: [string, "null"] }
        application: { type: [string, "null"], description: "The sender's. Null for what a link dropped before it could name a gateway." }
        gateway: { type: [integer, "null"] }
        direction: { enum: [in, out] }
        kind: { enum: [traffic, report, order, acknowledgement, located], description: "Only traffic is the application's own doing." }
        subscriber: { type: [string, "null"] }
        name: { type: [string, "null"] }
        telegrams: { type: integer }
        parts: { type: integer }
        bytes: { type: integer }
        dropped: { type: integer }
    Quota:
      type: object
      required: [application, gateway, unit, limit, used, level]
      properties:
        application: { type: string }
        gateway: { type: integer }
        unit: { enum: [telegrams, parts] }
        limit: { type: integer }
        used: { type: integer }
        level: { enum: [ok, warning, exhausted] }
    Usage:
      type: object
      required: [month, time_zone, usage, next, quotas, missing_nodes, crashes]
      properties:
        month: { type: string }
        time_zone: { type: string }
        usage: { type: array, items: { $ref: "#/components/schemas/UsageRow" } }
        next: { type: [string, "null"] }
        quotas: { type: array, items: { $ref: "#/components/schemas/Quota" }, description: "Only for the present month." }
        missing_nodes: { type: array, items: { type: string }, description: "The nodes whose counts are missing or incomplete." }
        crashes: { type: array, items: { $ref: "#/components/schemas/Crash" }, description: "The nodes that ended abruptly in this month." }
    Crash:
      type: object
      required: [node, last_saved]
      properties:
        node: { type: string }
        last_saved: { type: string, format: date-time, description: "What the node counted after this time is lost." }
    Route:
      type: object
      required: [application, gateway, senders, destinations, tracking, radio_services, origin]
      properties:
        application: { type: string }
        gateway: { type: integer }
        senders: { type: string }
        destinations: { type: array, items: { $ref: "#/components/schemas/Party" } }
        tracking: { type: boolean, description: "Whether it carries tracking records." }
        radio_services: { type: array, items: { type: string } }
        origin: { type: string, description: "File and line." }
    Routes:
      type: object
      required: [routes, total]
      properties:
        routes: { type: array, items: { $ref: "#/components/schemas/Route" } }
        total: { type: integer }
    Listed:
      type: object
      required: [subscriber, service, name, groups, application, cell]
      properties:
        subscriber: { type: string }
        service: { type: string }
        name: { type: string }
        groups: { type: array, items: { type: string } }
        application: { type: [string, "null"] }
        cell: { type: [string, "null"] }
    Directory:
      type: object
      required: [entries]
      properties:
        entries: { type: array, items: { $ref: "#/components/schemas/Listed" } }
    Trial:
      type: object
      required: [from]
      properties:
        from: { type: string, description: "A sender and the port of the gateway at which it arrives." }
        text: { type: string, description: "The telegram, with its header if it has one." }
        hex: { type: string, description: "Bytes that follow the text." }
        source_port: { type: integer, description: "For explain on a TETRAPOL gateway." }
    Explanation:
      type: object
      required: [lines, all_delivered]
      properties:
        lines: { type: array, items: { type: string } }
        all_delivered: { type: boolean, description: "Whether every copy passes the routing rules." }
    Sent:
      type: object
      required: [id, lines, all_delivered]
      properties:
        id: { type: string, maxLength: 32, description: "The telegram's id, as traces and drops show it." }
        lines: { type: array, items: { type: string } }
        all_delivered: { type: boolean, description: "Whether every copy passes the routing rules." }
    NewServingCell:
      type: object
      required: [cell]
      properties:
        cell: { type: string, description: Its name in the settings. }
    ServingCell:
      type: object
      required: [radio, serving_cell, scheduled_in]
      properties:
        radio: { type: string }
        serving_cell: { type: [string, "null"] }
        scheduled_in: { type: [string, "null"], description: The configured cell whose budget the radio now uses. }
    PauseDone:
      type: object
      required: [paused, silent_nodes, unsaved_nodes]
      properties:
        paused: { type: boolean }
        silent_nodes: { type: array, items: { type: string }, description: "These learn of it when they are back." }
        unsaved_nodes: { type: array, items: { type: string }, description: "These have it in force, but not on disk." }
    Purged:
      type: object
      required: [purged, silent_nodes]
      properties:
        purged: { type: integer }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    NodeReload:
      type: object
      required: [node, applied, faults]
      properties:
        node: { type: string }
        applied: { type: boolean }
        faults: { type: array, items: { type: string } }
    ConfigContent:
      type: object
      required: [version, text, files, own_directories]
      properties:
        version: { type: integer }
        text: { type: string }
        files: { type: object, additionalProperties: { type: string }, description: "In base64, by their names in the text." }
        own_directories: { type: array, items: { type: string }, description: The applications that keep a part of the directory. }
    ConfigChange:
      type: object
      properties:
        text: { type: string, description: "HOCON without includes. Not for a rollback." }
        name: { type: string, description: Stands for the text in faults. }
        files: { type: object, additionalProperties: { type: string }, description: "The directory and geofences in base64, by their names in the text." }
        to: { type: integer, description: "For a rollback. The default is the version before the newest." }
        base: { type: integer, description: The change is refused unless this version is the newest. }
        reason: { type: string }
        dry_run: { type: boolean }
    ConfigOutcome:
      type: object
      required: [applied, version, changes, left_out, warnings]
      properties:
        applied: { type: boolean, description: "False for a dry run, and if the content is that of the newest version." }
        version: { type: integer, description: The version that is in force now. }
        changes: { type: array, items: { type: string } }
        left_out: { type: array, items: { type: string }, description: What each node takes from its own file instead. }
        warnings: { type: array, items: { type: string }, description: What is valid but probably not meant. }
        traffic:
          type: [object, "null"]
          description: For a dry run, the journal's recent copies that would now be dropped.
          properties:
            checked_copies: { type: integer }
            since: { type: [string, "null"] }
            dropped_copies: { type: integer }
            dropped:
              type: array
              items:
                type: object
                properties:
                  from: { type: string }
                  to: { type: string }
                  reason: { type: string }
                  cause: { type: string }
                  copies: { type: integer }
    ConfigFaults:
      type: object
      required: [error, faults]
      properties:
        error: { type: string }
        faults:
          type: array
          items:
            type: object
            required: [nodes, file, line, problem, cure]
            properties:
              nodes: { type: array, items: { type: string } }
              file: { type: string }
              line: { type: integer }
              problem: { type: string }
              cure: { type: string }
    ConfigHistory:
      type: object
      required: [versions, nodes]
      properties:
        versions:
          type: array
          items:
            type: object
            required: [version, time, who, reason]
            properties:
              version: { type: integer }
              time: { type: string, format: date-time }
              who: { type: string }
              reason: { type: string }
        nodes:
          type: array
          items:
            type: object
            required: [node, version]
            properties:
              node: { type: string }
              version: { type: [integer, "null"] }
    ConfigDifference:
      type: object
      required: [from, to, changes]
      properties:
        from: { type: integer }
        to: { type: integer }
        changes: { type: array, items: { type: string } }
    Reloaded:
      type: object
      required: [applied, nodes]
      properties:
        applied: { type: boolean }
        nodes_differ: { type: boolean, description: Whether the nodes now route by different settings. }
        warnings: { type: array, items: { type: string } }
        nodes: { type: array, items: { $ref: "#/components/schemas/NodeReload" } }
    Change:
      type: object
      required: [time, node, who, from, action, outcome]
      properties:
        time: { type: string, format: date-time }
        node: { type: string }
        who: { type: string }
        from: { type: string }
        action: { type: string }
        outcome: { type: string }
    Audit:
      type: object
      required: [entries, silent_nodes]
      properties:
        entries: { type: array, items: { $ref: "#/components/schemas/Change" } }
        silent_nodes: { type: array, items: { type: string }, description: "The nodes that did not answer, whose part is missing." }
    Fix:
      type: object
      required: [application, radio, time, latitude, longitude, radius_m, altitude_m, speed_kmh, heading_deg, heard, reason, ignition, source, coarse]
      properties:
        application: { type: string }
        radio: { type: string }
        time: { type: string, format: date-time }
        latitude: { type: [number, "null"] }
        longitude: { type: [number, "null"] }
        radius_m: { type: [number, "null"] }
        altitude_m: { type: [number, "null"] }
        speed_kmh: { type: [number, "null"] }
        heading_deg: { type: [number, "null"] }
        heard: { type: string, format: date-time }
        reason: { type: string }
        ignition: { type: string }
        source: { type: string }
        coarse: { type: boolean }
    Radio:
      type: object
      required: [application, radio, time, latitude, longitude, radius_m, altitude_m, speed_kmh, heading_deg, heard, reason, ignition, source, coarse, last_emergency, geofences, cell, granted_interval_s, too_often, granted_distance_m]
      properties:
        application: { type: string }
        radio: { type: string }
        time: { type: string, format: date-time }
        latitude: { type: [number, "null"] }
        longitude: { type: [number, "null"] }
        radius_m: { type: [number, "null"] }
        altitude_m: { type: [number, "null"] }
        speed_kmh: { type: [number, "null"] }
        heading_deg: { type: [number, "null"] }
        heard: { type: string, format: date-time }
        reason: { type: string }
        ignition: { type: string }
        source: { type: string }
        coarse: { type: boolean }
        last_emergency: { type: [string, "null"], format: date-time }
        geofences: { type: array, items: { type: string } }
        cell: { type: [string, "null"] }
        granted_interval_s: { type: [integer, "null"] }
        too_often: { type: boolean }
        granted_distance_m: { type: [integer, "null"], description: Null without a distance trigger. }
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
    Tiles:
      type: object
      required: [address, attribution]
      properties:
        address: { type: string }
        attribution: { type: string }
    Site:
      type: object
      required: [name, at]
      properties:
        name: { type: string }
        at: { type: array, items: { type: number }, description: "Latitude and longitude." }
    Fence:
      type: object
      required: [name, application, centre, radius_m, polygons]
      properties:
        name: { type: string }
        application: { type: string }
        centre: { type: [array, "null"], items: { type: number } }
        radius_m: { type: [number, "null"] }
        polygons: { type: array, items: { type: array, items: { type: array, items: { type: array, items: { type: number } } } }, description: "Each is rings of points, the outer ring first." }
    Backdrop:
      type: object
      required: [version, tiles, tile_file, layers, cells, repeaters, geofences]
      properties:
        version: { type: string, description: Differs after each reload. }
        tile_file: { oneOf: [{ $ref: "#/components/schemas/TileFile" }, { type: "null" }] }
        layers: { type: array, items: { $ref: "#/components/schemas/Layer" } }
        tiles: { oneOf: [{ $ref: "#/components/schemas/Tiles" }, { type: "null" }] }
        cells: { type: array, items: { $ref: "#/components/schemas/Site" } }
        repeaters: { type: array, items: { $ref: "#/components/schemas/Site" } }
        geofences: { type: array, items: { $ref: "#/components/schemas/Fence" } }
    TileFile:
      type: object
      required: [format, min_zoom, max_zoom, bounds, attribution, version]
      properties:
        format: { enum: [mvt, png, jpeg, webp, avif] }
        min_zoom: { type: integer }
        max_zoom: { type: integer }
        bounds: { $ref: "#/components/schemas/Corners" }
        attribution: { type: string }
        version: { type: string }
    Corners:
      description: The south-west and the north-east corner, each a latitude and a longitude. Empty if there are none.
      type: array
      items: { type: array, items: { type: number } }
    Layer:
      type: object
      required: [name, colour, version]
      properties:
        name: { type: string }
        colour: { type: [string, "null"] }
        version: { type: string }
    LayerFeatures:
      type: object
      required: [type, features]
      properties:
        type: { const: FeatureCollection }
        features: { type: array }
    Cluster:
      type: object
      required: [key, at, bounds, count, fresh, old]
      properties:
        key: { type: string, description: The same for the same square and zoom. }
        at: { type: array, items: { type: number } }
        bounds: { $ref: "#/components/schemas/Corners" }
        count: { type: integer }
        fresh: { type: integer, description: How many fixes are under 2 minutes old. }
        old: { type: integer, description: How many fixes are 15 minutes old or more. }
    Dot:
      type: object
      required: [application, radio, name, at, age_s, coarse]
      properties:
        application: { type: string }
        radio: { type: string }
        name: { type: [string, "null"] }
        at: { type: [array, "null"], items: { type: number } }
        age_s: { type: [integer, "null"], description: The age of the fix. }
        coarse: { type: boolean }
    MapEmergency:
      type: object
      required: [id, radio, age_s, acknowledged]
      properties:
        id: { type: string }
        radio: { $ref: "#/components/schemas/Dot" }
        age_s: { type: integer, description: The age of the emergency. }
        acknowledged: { type: boolean }
    MapView:
      type: object
      required: [time, version, radios, clusters, emergencies, list, total, before, next, bounds]
      properties:
        time: { type: string }
        version: { type: string, description: That of /map. }
        radios: { type: array, items: { $ref: "#/components/schemas/Dot" } }
        clusters: { type: array, items: { $ref: "#/components/schemas/Cluster" } }
        emergencies: { type: array, items: { $ref: "#/components/schemas/MapEmergency" } }
        list: { type: array, items: { $ref: "#/components/schemas/Dot" } }
        total: { type: integer, description: The length of the whole list. }
        before: { type: integer, description: How many of the list come before this page. }
        next: { type: [string, "null"] }
        bounds: { $ref: "#/components/schemas/Corners" }
    Mark:
      type: object
      required:
        [application, radio, name, at, age_s, speed_kmh, emergency, cell, geofences, sender, heard_s, radius_m, coarse,
         estimate, history_s, time]
      properties:
        time: { type: string, description: "The time of the fix, or else of the last report." }
        sender: { type: string, description: The subscriber that sent the last report. }
        heard_s: { type: integer, description: "The age of the last report, with or without a fix." }
        radius_m: { type: [number, "null"] }
        coarse: { type: boolean, description: Whether the position is the network's estimate. }
        history_s: { type: [integer, "null"], description: How long its history is kept. }
        estimate:
          type: [object, "null"]
          required: [at, uncertainty_m]
          properties:
            at: { type: array, items: { type: number } }
            uncertainty_m: { type: number }
        application: { type: string }
        radio: { type: string }
        name: { type: [string, "null"] }
        at: { type: [array, "null"], items: { type: number } }
        age_s: { type: integer }
        speed_kmh: { type: [number, "null"] }
        emergency: { type: boolean }
        cell: { type: [string, "null"] }
        geofences: { type: array, items: { type: string } }
    Marks:
      type: object
      required: [radios, total]
      properties:
        radios: { type: array, items: { $ref: "#/components/schemas/Mark" } }
        total: { type: integer }
    Share:
      type: object
      required: [application, priority, radios, wanted, granted, accuracy, quality]
      properties:
        application: { type: string }
        priority: { type: integer }
        radios: { type: integer }
        wanted: { type: number, description: "In reports a second, as is granted. Both count only requests for an interval." }
        granted: { type: number }
        accuracy: { oneOf: [{ $ref: "#/components/schemas/Accuracy" }, { type: "null" }] }
        quality: { oneOf: [{ $ref: "#/components/schemas/Quality" }, { type: "null" }] }
    Accuracy:
      type: object
      description: The radios of which the application wants an accuracy.
      required: [radios, wanted_m, granted_m]
      properties:
        radios: { type: integer }
        wanted_m: { type: integer, description: The mean. }
        granted_m: { type: [integer, "null"], description: The mean of those that have a distance trigger. }
    Quality:
      type: object
      description: What the application has had in this cell over about ten minutes. A figure is null while nothing is known.
      required: [timeliness, worst_radio, worst_success, error_m, estimate_error_m]
      properties:
        timeliness: { oneOf: [{ $ref: "#/components/schemas/Timeliness" }, { type: "null" }] }
        worst_radio:
          description: Null if all radios are on time.
          oneOf: [{ $ref: "#/components/schemas/Party" }, { type: "null" }]
        worst_success: { type: number, description: "The share of that radio's recent reports that were neither late nor obsolete." }
        error_m: { type: [number, "null"], description: The mean distance between a new fix and the fix before it. }
        estimate_error_m: { type: [number, "null"], description: The mean distance between a new fix and the estimate for that moment. }
    Timeliness:
      type: object
      description: The share of the reports in each class, from 0 to 1.
      required: [early, on_time, delayed, late, obsolete]
      properties:
        early: { type: number }
        on_time: { type: number }
        delayed: { type: number }
        late: { type: number }
        obsolete: { type: number }
    Channel:
      type: object
      description: What the scheduler concludes from missing reports. Only for a caller who sees all applications.
      required: [success, offered, limit, braking]
      properties:
        success: { type: number, description: The share of the reports that get through. }
        offered: { type: number, description: "Short reports a second, including those that the switch cannot see." }
        limit: { type: number, description: "The load that the scheduler allows: the budget, or less while it backs off." }
        braking: { type: boolean, description: Whether it is holding a surge down. }
    Grant:
      type: object
      required: [radio, gateway, name, wanted_interval_s, granted_interval_s, wanted_distance_m, granted_distance_m, distance_support, told, too_often, asked_by]
      properties:
        radio: { type: string }
        gateway: { type: integer }
        name: { type: [string, "null"] }
        wanted_interval_s: { type: integer, description: "With only an accuracy: the heartbeat or fallback, or 0 for a caller who sees one application." }
        granted_interval_s: { type: integer }
        wanted_distance_m: { type: integer, description: "0 means none, as in granted_distance_m." }
        granted_distance_m: { type: integer }
        distance_support: { enum: [unknown, confirmed, doubted, ignores, refuses], description: Whether the radio obeys a distance trigger. }
        told: { type: boolean }
        too_often: { type: boolean }
        asked_by: { type: array, items: { type: string } }
    Cell:
      type: object
      required: [name, condition, dry_run, budget, wanted, granted, seen, other, channel, applications]
      properties:
        condition: { enum: [idle, safe, full, overloaded], description: "Of the whole cell, also for a viewer of one application." }
        name: { type: string }
        dry_run: { type: boolean }
        budget: { type: number, description: "In short reports a second, as are the next four." }
        wanted: { type: number }
        granted: { type: number }
        seen: { type: [number, "null"] }
        other: { type: [number, "null"] }
        channel: { oneOf: [{ $ref: "#/components/schemas/Channel" }, { type: "null" }] }
        applications: { type: array, items: { $ref: "#/components/schemas/Share" } }
        radios: { type: array, items: { $ref: "#/components/schemas/Grant" } }
    Curve:
      type: object
      required: [safe_offered, offered, throughput]
      properties:
        safe_offered: { type: number }
        offered: { type: array, items: { type: number } }
        throughput: { type: array, items: { type: number } }
    NewBlock:
      type: object
      required: [service, subscriber, reason]
      properties:
        service: { type: string }
        subscriber: { type: string, description: "One address." }
        reason: { type: string, description: "One line of at most 120 bytes." }
        until: { type: [string, "null"], format: date-time }
    Emergencies:
      type: object
      required: [time, emergencies, open, acknowledged, next, silent_nodes, warnings]
      properties:
        time: { type: string, format: date-time }
        emergencies: { type: array, items: { $ref: "#/components/schemas/Emergency" } }
        open: { type: integer, description: "Of all that the caller may see, whatever the parameters." }
        acknowledged: { type: integer, description: "Of all that the caller may see, whatever the parameters." }
        next: { type: [string, "null"] }
        silent_nodes: { type: array, items: { type: string }, description: "Their latest emergencies may be missing." }
        warnings: { type: array, items: { type: string }, description: "Other reasons why emergencies may be missing or lost." }
    Emergency:
      type: object
      required: [id, application, radio, state, source, detail, raised, last_report, reports, telegram_id, position, acknowledged, closed, blocked, may_act]
      properties:
        id: { type: string, maxLength: 32 }
        application: { type: string }
        radio: { $ref: "#/components/schemas/Party" }
        state: { enum: [open, acknowledged, closed] }
        source: { enum: [location, status], description: Of the first report. }
        detail: { type: string, description: "Words for an operator, such as the name of the status." }
        raised: { type: string, format: date-time }
        last_report: { type: string, format: date-time }
        reports: { type: integer }
        telegram_id: { type: string, description: Of the first report. }
        position:
          type: [object, "null"]
          description: The radio's newest fix. It stays as it is once the emergency is closed.
          required: [at, time, radius_m]
          properties:
            at: { type: array, items: { type: number }, description: Latitude and longitude. }
            time: { type: string, format: date-time, description: "Of the fix, which may be much older than the emergency." }
            radius_m: { type: [number, "null"] }
        acknowledged: { $ref: "#/components/schemas/EmergencyStep" }
        closed: { $ref: "#/components/schemas/EmergencyStep" }
        blocked: { type: boolean, description: Whether the radio is blocked now. False for another application's radio. }
        may_act: { type: boolean, description: Whether the caller has the right to acknowledge and close it. }
    EmergencyStep:
      type: [object, "null"]
      required: [by, time, note]
      properties:
        by: { type: string }
        time: { type: string, format: date-time }
        note: { type: string, description: "Empty if there is none, and for another application's emergency." }
    EmergencyNote:
      type: object
      properties:
        note: { type: string, maxLength: 500, description: One line. }
    Block:
      type: object
      required: [service, subscriber, application, reason, by, since, until]
      properties:
        service: { type: string }
        subscriber: { type: string }
        application: { type: [string, "null"], description: "Null for an admin's block, which applies at all gateways." }
        reason: { type: string }
        by: { type: string }
        since: { type: string, format: date-time }
        until: { type: [string, "null"], format: date-time }
    Blocks:
      type: object
      required: [blocks]
      properties:
        blocks: { type: array, items: { $ref: "#/components/schemas/Block" } }
    Blocked:
      type: object
      required: [block, silent_nodes, unsaved_nodes]
      properties:
        block: { $ref: "#/components/schemas/Block" }
        silent_nodes: { type: array, items: { type: string }, description: "These learn of it when they are back." }
        unsaved_nodes: { type: array, items: { type: string }, description: "These have it in force, but not on disk." }
    Unblocked:
      type: object
      required: [lifted, remaining, silent_nodes, unsaved_nodes]
      properties:
        lifted: { type: array, items: { $ref: "#/components/schemas/Block" } }
        remaining: { type: array, items: { $ref: "#/components/schemas/Block" }, description: "An admin's block, which an operator cannot lift." }
        silent_nodes: { type: array, items: { type: string }, description: "These learn of it when they are back." }
        unsaved_nodes: { type: array, items: { type: string }, description: "These have it in force, but not on disk." }
