// What every chart is drawn with.

export const WIDTH = 860;
export const TOP = 68;
export const CHARACTER_WIDTH = 7;
export const GRID = '#d0d7de';
export const INK = '#24292f';
// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00'];

export const colour = (series: number): string => COLOURS[series % COLOURS.length];

export function tag(name: string, attributes: Record<string, string | number>, content = ''): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : value}"`,
  );
  return `<${name}${pairs.join('')}>${content}</${name}>`;
}

export function text(x: number, y: number, words: string, anchor = 'start', more: object = {}): string {
  const escaped = words.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return tag('text', { x, y, 'text-anchor': anchor, ...more }, escaped);
}

export function frame(title: string, series: readonly string[], height: number, body: string[]): string {
  let x = 16;
  const legend = series.flatMap((name, index) => {
    const left = x;
    x += 36 + name.length * CHARACTER_WIDTH;
    return [
      tag('rect', { x: left, y: 38, width: 12, height: 12, fill: colour(index) }),
      text(left + 17, 49, name),
    ];
  });
  const parts = [
    tag('rect', { width: WIDTH, height, fill: '#fff' }),
    text(16, 24, title, 'start', { 'font-size': 15, 'font-weight': 'bold' }),
    ...legend,
    ...body,
  ];
  const style = { 'font-family': 'sans-serif', 'font-size': 12, fill: INK };
  const size = { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}` };
  return `${tag('svg', { xmlns: 'http://www.w3.org/2000/svg', ...size, ...style }, `\n${parts.join('\n')}\n`)}\n`;
}
