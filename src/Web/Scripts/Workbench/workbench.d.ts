// Each type mirrors the record of its name in src/Library/Exploring, which says what the fields mean.

interface StateFrame {
  version: number;
  search: string;
  title: string;
  name: string;
  savedAs: string | null;
  canUndo: boolean;
  canRedo: boolean;
  hasLab: boolean;
  blank: string;
  marks: string;
}
interface ControlState {
  id: string;
  group: string;
  label: string;
  unit: string;
  help: string;
  text: string | null;
  first: string | null;
  isOn: boolean;
  canSwitch: boolean;
  isWhole: boolean;
  most: number | null;
  isChanged: boolean;
  isWeight: boolean;
  trouble: string;
  range: { low: number | null; high: number | null; words: string } | null;
}
interface Tool { kind: string; label: string; isOwn: boolean }
interface DecisionState { tool: string; name: string }
interface AnswerState {
  phase: 'searching' | 'proved' | 'unproved' | 'impossible' | 'mistake';
  verdict: string;
  objective: number | null;
  map: string | null;
  brief: string[][];
  warnings: string[];
  detail: string;
  isInLab: boolean;
  isPinned: boolean;
  outline: string | null;
}
interface OwnState { verdict: string; broken: string[]; figures: string[][] }
interface PinState { number: number; map: string | null; marks: string; isInLab: boolean; outline: string | null }
interface WorkbenchState {
  frame: StateFrame;
  controls: ControlState[];
  tools: Tool[];
  decisions: DecisionState[];
  answer: AnswerState;
  own: OwnState | null;
  pins: PinState[];
  comparison: string[][];
}

type Command =
  | { do: 'set'; control: string; text: string; continues: boolean }
  | { do: 'switch'; control: string; isOn: boolean }
  | { do: 'decide'; tool: string; candidate?: string; outline?: Point[] }
  | { do: 'withdraw'; decision: number }
  | { do: 'adopt'; solution: number | null }
  | { do: 'unpin' | 'go back'; pin: number }
  | { do: 'search'; inLab: boolean }
  | { do: 'save' | 'export'; name: string }
  | { do: 'undo' | 'redo' | 'start over' | 'pin' | 'stop' };

type Send = (command: Command) => void;
type Point = [number, number];
