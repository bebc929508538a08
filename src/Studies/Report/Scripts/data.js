// Unpacks what ReportPage and Column packed. It is all synchronous, so the maps are there when a page is printed at once.

/** @type {WeakMap<Column, Float64Array>} */
const unpacked = new WeakMap();

/** @param {string} text */
function inflate(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return fflate.unzlibSync(bytes);
}

/**
 * An object that several others share is written once, with an id that they refer to.
 * @param {string} text
 * @returns {PageData}
 */
export function unpack(text) {
  /** @type {Map<string, object>} */
  const known = new Map();
  /** @type {(value: any) => any} */
  const resolve = (value) => {
    if (value === null || typeof value !== 'object') return value;
    if (value.$ref) return known.get(value.$ref);
    if (value.$id) known.set(value.$id, value);
    if (Array.isArray(value) && typeof value[0] !== 'object') return value;
    for (const key of Object.keys(value)) value[key] = resolve(value[key]);
    return value;
  };
  return resolve(JSON.parse(new TextDecoder().decode(inflate(text))));
}

/**
 * NaN stands for no value.
 * @param {Column} column
 */
export function numbers(column) {
  const known = unpacked.get(column);
  if (known) return known;
  const bytes = column.count ? inflate(column.data) : new Uint8Array();
  const whole = new DataView(bytes.buffer, bytes.byteOffset);
  const values = new Float64Array(column.count);
  for (let index = 0, at = 0, steps = 0; index < values.length; index++) {
    let code = 0;
    for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
      byte = bytes[at++];
      code += (byte & 127) * weight;
    }
    if (code === 0) {
      values[index] = NaN;
    } else if (code === 1) {
      values[index] = whole.getFloat64(at, true);
      at += 8;
    } else {
      steps += code % 2 ? (1 - code) / 2 : code / 2 - 1;
      values[index] = steps * column.step;
    }
  }
  unpacked.set(column, values);
  return values;
}

/**
 * With no more decimals than it was stored with.
 * @param {number} value
 * @param {number} [step]
 */
export function inWords(value, step = 0.01) {
  if (Math.abs(value) >= 1e15) return value.toExponential(3);
  return (value + 0).toLocaleString('en', { maximumFractionDigits: Math.min(20, Math.max(0, Math.round(-Math.log10(step)))) });
}
