// The JSON that the Java classes beside this file write, and the charts' input. Times are epoch milliseconds.

type Interval = [from: number, to: number];
type WindowSpan = [start: number, end: number, samples: number];

/** What a list shows of an alert or an incident. */
interface Row {
  id: string;
  stream: string;
  type: string;
  severity: string;
  summary: string;
  onset: number;
  time: number;
  end?: number;
  reason?: string;
  beganEarlier?: boolean;
  labels?: Record<string, string>;
  /** The name under which a person marked it as a known fault. */
  fault?: string;
  /** An incident's number of alerts. */
  count?: number;
}

interface Alert extends Row {
  incident: string;
  group?: string;
  metric: string;
  distance: number;
  threshold: number;
  window: WindowSpan;
  why?: string;
  successor?: string;
  seen?: [count: number, last: number];
  changed?: string[];
  resembles?: string;
  /** The stream that it was measured against, which for a replay may be its own. */
  match?: string;
  matchWindow?: WindowSpan;
  gain?: number;
  offset?: number;
  limit?: number;
  /** The level that was held to the limit, and the line that will reach it. */
  level?: number;
  trend?: [since: number, reachesAt: number, perSecond: number];
  /** An outlier's number of peers, and a few of them with what turns their values into its own. */
  peers?: number;
  typicalPeers?: { stream: string; gain: number; offset: number }[];
  /** The window's nine quantiles or its curve, and those of what it was measured against. */
  own?: number[];
  other?: number[];
  curve?: boolean;
  where?: { from: number; to: number; peak: number };
  sensors?: { stream: string; share: number; changed: string; baseline: number; current: number }[];
}

/** A stream's windows. `slotsOf` unpacks the rows. */
interface StreamHistory {
  stream: string;
  curve: boolean;
  metric: string;
  slots: number[][];
}

/** A window, or several neighbours in one. */
interface Slot {
  start: number;
  end: number;
  /** Where it is drawn, and for how long. */
  time: number;
  drawn: number;
  windows: number;
  samples: number;
  /** Min, 5%, 25%, median, 75%, 95% and max. */
  bands: number[];
  mean: number;
  distance?: number;
  threshold?: number;
  /** The 5%, median and 95% of what was normal; empty if the window was not judged. */
  usual: number[];
}

interface PageData {
  alerts: Alert[];
  histories: StreamHistory[];
  /** How far event time has come. */
  now?: number;
  mostCharts?: number;
}

interface Tally {
  windows: number;
  learned: number;
  judged: number;
  from: number;
  to: number;
  length: number;
}

/** How the alerts met labelled incidents. */
interface Evaluation {
  options: string;
  incidents: number;
  falseAlerts: string[];
  misses: { label: string; start: number; end: number; streams: string[] }[];
}

/** What the moments of input without times are called, and the number of the one at time 0. */
interface RowNames {
  noun: string;
  first: number;
}

interface ReportData extends PageData {
  rows?: RowNames;
  evaluation: Evaluation | null;
  incidents: (number | (Row & { members: number[] }))[];
  input: string;
  streams: number;
  windows: number;
  leftOut: number;
  notes: string[];
  total?: Tally;
  checked: (Tally & { stream: string })[];
}

interface StreamRow {
  stream: string;
  state: string;
  warm_up_left: number;
  window_seconds?: number;
  end: number;
  level: number;
  ratio: number;
  /** The types of its open alerts. */
  open: string[] | null;
}

interface Silence {
  streams: { pattern: string };
  until: number;
  by: string;
  comment: string;
}

interface Overview {
  trouble: string | null;
  job?: { heard: number; overdue: boolean; watermark: number };
  open: Record<string, number>;
  states: Record<string, number>;
  incidents: Row[];
  streams: StreamRow[];
  silences: Silence[];
  changes: { by: string; time: string; message: string }[];
}

/** The streams that a command will act on. */
interface Scope {
  patterns: string[];
  streams: number;
  devices: number;
  names: string;
}

/** One thing that a chart draws. A null breaks it. */
interface Layer {
  /** Its entry in the key; none if it is left out. */
  name?: string;
  /** A colour of the style sheet, such as `own` for `--own`. */
  tone: string;
  style: "line" | "dashed" | "thin" | "dots" | "bars" | "band";
  xs: number[];
  ys: (number | null)[];
  /** A band's lower edge. */
  lows?: (number | null)[];
  opacity?: number;
  /** Its values may leave the chart, so that the others stay readable. */
  isExtreme?: boolean;
}

/** A shaded stretch of the x axis, or a vertical line if it has no `to`. */
interface Mark {
  name?: string;
  tone: string;
  from: number;
  to?: number;
  opacity?: number;
}

interface ChartSpec {
  title: string;
  height: number;
  xAxis: "time" | "percent" | "number";
  xRange: Interval;
  xLabel?: string;
  yLabel?: string;
  layers: Layer[];
  marks?: Mark[];
  /** Values that the y axis must reach. */
  include?: number[];
  /** Without a caption and a y axis. */
  isBare?: boolean;
  /** The text to show when the pointer is at an x. */
  describe?: (x: number) => string;
  onZoom?: (range: Interval) => void;
}
