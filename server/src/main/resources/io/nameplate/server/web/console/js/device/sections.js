// The tabs of the device page, in order. Each is the module of that name in this folder, whose
// default export takes {name, route, detail, query, signal, watch} and gives the tab's content, or a
// promise of it.
// `route` is the device's path in the API, and `signal` is aborted when the user leaves the tab.

export const sections = [
  { id: "parameters", title: "Parameters" },
  { id: "trend", title: "Trend" },
  { id: "timeline", title: "Timeline" },
  { id: "compare", title: "Compare" },
  { id: "snapshots", title: "Snapshots" },
  { id: "replace", title: "Replace" },
  { id: "documents", title: "Documents" },
  { id: "network", title: "Network" },
  { id: "options", title: "Options" },
  { id: "connections", title: "Connections" },
  { id: "link", title: "Link" },
];
