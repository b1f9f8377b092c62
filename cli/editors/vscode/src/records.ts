// The fields of git-stoa's records that the extension reads. cli/schema/records.schema.json has them all.

export interface Commit {
  type: "commit";
  commit: string;
  mapped_author: string;
  date: string;
  subject: string;
}

export interface Line {
  path: string;
  path_base64?: string;
  line: number;
  text: string;
}

export interface StoryEvent extends Line {
  kind: "added" | "moved" | "reformatted" | "edited" | "removed";
  commit: string;
  parent?: string;
  leads_to_head: boolean;
}

export interface Story extends Omit<Line, "line"> {
  type: "story";
  in_head: boolean;
  releases: { first: string; last: string }[];
  text_match: [number, number];
  newest: { commit: string; line: number; column: number };
  events: StoryEvent[];
}

export interface Overview {
  type: "overview";
  first: Line & { commit: string };
  last_removal: string | null;
  head_matches: number;
  tags: string[];
}

export interface Summary {
  type: "summary";
  truncated: boolean;
  shallow: boolean;
  unsearched: Record<string, number>;
}

export interface Status {
  type: "status";
  up_to_date: boolean;
  git_dir: string;
  work_tree: string;
}

export type StoaRecord =
  | Commit
  | Story
  | Overview
  | Summary
  | Status
  | { type: "progress"; phase: string; done: number; total?: number }
  | { type: "error"; code: string; message: string };
