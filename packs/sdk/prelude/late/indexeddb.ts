export * from "fake-indexeddb";
