// The fields of git-stoa's records that the page reads. cli/schema/records.schema.json has them all.
interface CommitRecord {
  type: "commit";
  commit: string;
  mapped_author: string;
  date: string;
  subject: string;
}
interface Line {
  path: string;
  path_base64?: string;
  line: number;
  text: string;
}
interface MatchRecord extends Line {
  type: "match";
  commit: string;
  text_match: [number, number];
}
interface StoryEvent extends Line {
  kind: "added" | "moved" | "reformatted" | "edited" | "removed";
  commit: string;
  parent?: string;
  leads_to_head: boolean;
  was?: string;
  became?: string;
}
interface StoryRecord extends Omit<Line, "line"> {
  type: "story";
  in_head: boolean;
  releases: { first: string; last: string }[];
  text_match: [number, number];
  newest: { commit: string; line: number };
  events: StoryEvent[];
}
interface OverviewRecord {
  type: "overview";
  first: Line & { commit: string };
  last_removal: string | null;
  head_matches: number;
  head_files: number;
  tags: string[];
  branches: string[];
}
interface CountRecord {
  type: "count";
  commit: string;
  matches: number;
}
interface SummaryRecord {
  type: "summary";
  truncated: boolean;
  shallow: boolean;
  unsearched: Record<"binary" | "too_large" | "missing" | "lfs" | "submodules" | "refs", number>;
}
interface ProgressRecord {
  type: "progress";
  phase: string;
  done: number;
  total?: number;
}
interface ErrorRecord {
  type: "error";
  message: string;
}
type StoaRecord =
  | CommitRecord
  | MatchRecord
  | StoryRecord
  | OverviewRecord
  | CountRecord
  | SummaryRecord
  | ProgressRecord
  | ErrorRecord
  | { type: "status" };

type Field = [name: string, value: string | Uint8Array];
interface Ref {
  name: string;
  isTag: boolean;
  time: number;
}
/** What the viewer shows: a line of a file, and the commit whose diff goes with it. */
interface Place {
  repository: number;
  commit: string;
  line: Line;
  match: string;
  change?: { commit: CommitRecord | undefined; id: string; lines: Line[] };
}
