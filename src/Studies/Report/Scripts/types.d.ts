// The page's data. Each type mirrors the record of its name in ../Maps, which says what the fields mean.

declare const fflate: typeof import('fflate');

interface Column { count: number; step: number; data: string }
interface Field { name: string; values: Column; unit: string; words: string[] | null }
interface Features { x: Column; y: Column; names: string[]; paths: Column | null; parts: Column | null; fields: Field[] }
interface Look {
  mark: 'line' | 'area' | 'circle' | 'square' | 'triangle' | 'diamond' | 'cross' | 'saltire';
  colour: string;
  size: number;
  dash: number[];
  fill: number;
  hasCasing: boolean;
}

interface Band { name: string; values: Column[]; unit: string; isRule: boolean }
interface Ramp { worst: number; best: number; from: string; to: string; colours: string[] }
interface GridWindow { top: number; left: number; rows: number; columns: number; step: number; across: number; down: number }
interface Surface { matrix: number[]; windows: GridWindow[]; bands: Band[] }

interface Switchable { name: string; group: string; isOn: boolean }
interface Shading extends Switchable { kind: 'shading'; band: Band; ramp: Ramp }
interface Hatching extends Switchable { kind: 'hatching'; band: Band; colour: string; pattern: number; veil: number }
interface Links extends Switchable { kind: 'links'; from: Features; to: Features; goes: Column; look: Look }
interface Drawing extends Switchable {
  kind: 'drawing';
  features: Features;
  look: Look;
  which: Column | null;
  sizes: Column | null;
  tints: string[];
  labels: number;
  isCompared: boolean;
}
type Layer = Shading | Hatching | Links | Drawing;

interface WebMap { tiles: { address: string; credit: string }; box: number[]; nodes: number[] }
interface Frame { system: string; unit: string | null; north: number | null; web: WebMap | null; credit: string | null }
interface Choice { name: string; label: string; facts: number[]; layers: Layer[]; tables: string[][][]; isProved: boolean; solution: number }
interface Picker { noun: string; facts: string[]; across: number; up: number; first: number; choices: Choice[] }
interface Figure {
  title: string;
  caption: string;
  frame: Frame;
  view: number[];
  layers: Layer[];
  isSmall: boolean;
  surface: Surface | null;
  picker: Picker | null;
}
interface PageData { figures: Figure[]; trace: (number | null)[][]; marks: Layer[] }

/** A place on the plane is drawn at x0 + scale * x pixels from the left, and y0 - scale * y from the top. */
interface View { width: number; height: number; scale: number; x0: number; y0: number }

type Pen = OffscreenCanvasRenderingContext2D;

/** Left, top, right and bottom, in pixels. */
type Box = [number, number, number, number];

/** Something that is drawn again for a new width, and for paper. */
interface Drawable { holder: HTMLElement; draw(isOnPaper: boolean): void }
