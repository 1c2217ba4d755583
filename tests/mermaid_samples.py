"""A small diagram of each kind, with most of the syntax in it."""

FLOWCHART = """---
title: Café
---
%%{init: {"theme": "dark"}}%%
flowchart LR
  %% A comment
  a[Order] -->|paid| b("Pack<br/>it") & c{"`**In** stock?`"}
  b -. late .-> d[(Store)] == go ==> e((End)):::hot
  subgraph S [Shop]
    direction TB
    b --o f@{ shape: hex, label: "Six" }
    subgraph T
      g>flag] <--> h[/in/]
    end
  end
  a e1@--> S; T ~~~ d
  classDef hot fill:#f96,stroke-width:2px
  class a,b hot
  style c color:red
  linkStyle 0 stroke:blue
  click a "https://example.org" "Tip" _blank
"""
STATES = """stateDiagram-v2
  direction LR
  [*] --> Idle
  state "In the café" as Busy
  Idle --> Busy : start
  Idle : Waiting
  Idle : for work
  state Busy {
    [*] --> a
    a --> [*]
    --
    b --> c:::hot
  }
  state split <<fork>>
  state pick <<choice>>
  Busy --> split
  split --> pick
  pick --> [*]
  note right of Idle : soon
  note left of pick
    two
    lines
  end note
  classDef hot fill:#f96
"""
ENTITIES = """erDiagram
  CUSTOMER ||--o{ ORDER : places
  ORDER }|..|| "Café table" : "is for"
  ORDER one or zero to many(1) LINE-ITEM : has
  CUSTOMER["A customer"] {
    int id PK, FK "never reused"
    varchar(20) name
    list~int~ scores
  }
  LONE
  style LONE fill:#f96
"""
DIAGRAMS = {"flowchart.mmd": FLOWCHART, "states.mmd": STATES, "entities.mmd": ENTITIES}
