// What the dashboard reads of /api/state, which is LabState as JSON.

interface JobState {
  job: { id: string; name: string };
  phase: string;
  status: string;
  priority: string;
  share: number;
  objective: number | null;
  bound: number | null;
  gap: number | null;
  isComplete: boolean;
  hasEnded: boolean;
  entries: { listed: number; proved: number; wanted: number | null } | null;
  answerHash: string | null;
  searched: string;
  savedAt: string;
  warning: string | null;
  note: string | null;
  waitsBecause: string | null;
}

interface NodeState { name: string; threads: number; busy: number; branches: number; steals: number; away: string | null }

interface LabState {
  cluster: { nodes: NodeState[]; jobs: JobState[] };
  joins: number;
  losses: number;
  events: { at: string; text: string }[];
  now: string;
}
