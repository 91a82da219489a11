# Label definitions, kept apart so that other repositories can extend them too.
labels:
  kind/bug: { color: d73a4a, description: Something is broken }
  kind/question: { color: d876e3, description: Asks for help }
  area/cafe: &area { color: 0052cc, description: Café mode }
  area/db: { <<: *area, description: Storage and sync }
  area/db/sqlite: { <<: *area, description: The local database, implies: area/db }
  crash: { color: "000000", description: The app stops }
