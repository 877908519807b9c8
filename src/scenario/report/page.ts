/** Text that is markup already. Only {@link html} makes it; all other text is escaped on its way into a page. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === null || content === undefined) return '';
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped, unless they are markup themselves. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + render(values[index])).join(''));
}

/** In pixels. What depends on a figure's width is drawn for each of these, and the widest that fits is shown. */
export const FIGURE_WIDTHS = [290, 440, 700] as const;
const [NARROW, MEDIUM, WIDE] = FIGURE_WIDTHS;

/** A table with more columns than this needs the page's whole width. */
const FEW_COLUMNS = 7;

/** The style that turns each row of some tables into a paragraph, with a head before each cell. */
const stacked = (tables: string): string => `${tables} :is(table, tbody) { display: block; }
  ${tables} tr { display: flex; flex-wrap: wrap; gap: 0 14px; padding: 8px 0; border-top: 1px solid #e6eaee; }
  ${tables} tr:first-child { display: none; }
  ${tables} td { padding: 0; border: 0; text-align: left; white-space: normal; }
  ${tables} td::before { content: attr(data-head) " "; color: #5c6875; font-size: 12px; font-weight: 400; }
  ${tables} td.name { flex-basis: 100%; font-weight: 600; }`;

const STYLE = `
body { max-width: 1000px; margin: 40px auto; padding: 0 24px; color: #1f2933; background: #fff;
  font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 28px; line-height: 1.2; }
h2 { margin: 40px 0 12px; padding-bottom: 6px; border-bottom: 1px solid #d9dee4; font-size: 19px; break-after: avoid; }
h3 { margin: 0 0 4px; font-size: 15px; }
p { margin: 8px 0; }
figure { margin: 0 0 12px; min-width: 0; break-inside: avoid; container-type: inline-size; }
.chart { display: block; font-size: 12px; fill: #5c6875; }
.chart, .chart svg:not(.plan) { overflow: visible; }
.grid { stroke: #e6eaee; }
.rule { stroke: #aab3bd; }
.from-${MEDIUM}, .from-${WIDE} { display: none; }
@container (min-width: ${MEDIUM}px) { .from-${NARROW} { display: none; } .from-${MEDIUM} { display: inline; } }
.legend { display: flex; flex-wrap: wrap; gap: 0 16px; margin: 4px 0; padding: 0; list-style: none; font-size: 13px; }
.legend li { display: flex; gap: 6px; }
.legend svg { flex: none; width: 18px; height: 20px; }
.rows { display: grid; align-items: center; padding: 0 16px; font-size: 13px; }
.rows > .chart { width: 100%; height: 36px; }
.rows > .axis { height: 1px; padding-bottom: 44px; }
.rows > span { padding-top: 6px; }
.rows > p { margin: 0; }
.caveat { color: #b23c00; }
@container (min-width: ${WIDE}px) {
  .from-${MEDIUM} { display: none; } .from-${WIDE} { display: inline; }
  .rows { grid-template-columns: fit-content(38%) 1fr; column-gap: 20px; padding-left: 0; }
  .rows > span { padding: 3px 0; text-align: right; }
  .rows > .chart { height: auto; min-height: 36px; align-self: stretch; contain: size; }
  .rows > .axis { grid-column: 2; min-height: 0; height: 1px; }
}
figcaption, .quiet, .tile span { color: #5c6875; font-size: 13px; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 340px), 1fr)); gap: 8px 32px; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(135px, 1fr)); gap: 12px; margin: 24px 0; }
.tile { padding: 12px 16px; border-radius: 6px; background: #f2f5f8; }
.tile b { display: block; font-size: 24px; font-weight: 600; }
.notice { margin: 16px 0; padding: 10px 16px; border-left: 4px solid #d55e00; background: #fdf3ec; }
.notice ul { margin: 4px 0; padding-left: 20px; }
.notice.finding { border-color: #009e73; background: #edf8f4; }
.table { overflow-x: auto; }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; border-bottom: 1px solid #e6eaee; text-align: right; }
th { color: #5c6875; font-weight: 600; vertical-align: bottom; overflow-wrap: normal; }
td { white-space: nowrap; }
.name { min-width: 7em; text-align: left; white-space: normal; }
@media screen and (max-width: 640px) {
  body { margin: 20px auto; padding: 0 14px; }
  h1 { font-size: 23px; }
  ${stacked('.table')}
  .tile { padding: 10px; }
  .tile b { font-size: 19px; }
}
@media screen and (max-width: 1000px) { ${stacked('.table.broad')} }
`;

/** A page that stands alone: it has no script, and its policy forbids it to load anything. */
export function page(title: string, body: Content): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
${body}
<p class="quiet">Made with Wayfolk, which is no certified evacuation tool. These are the results of a model, not measurements.</p>
</body>
</html>
`.text;
}

export function section(title: string, ...contents: Content[]): Markup {
  return html`<h2>${title}</h2>\n${contents}\n`;
}

export function captioned(title: string, picture: Markup, caption: Content): Markup {
  return html`<figure>${title && html`<h3>${title}</h3>`}${picture}<figcaption>${caption}</figcaption></figure>\n`;
}

/** Side by side, where the page is wide enough. */
export function pair(...contents: Content[]): Markup {
  return html`<div class="pair">${contents}</div>\n`;
}

export function tiles(entries: readonly (readonly [label: string, value: string, note?: string])[]): Markup {
  const each = entries.map(
    ([label, value, note]) => html`<div class="tile"><span>${label}</span><b>${value}</b><span>${note}</span></div>`,
  );
  return html`<div class="tiles">${each}</div>\n`;
}

export function notice(title: string, lines: readonly string[], kind: 'warning' | 'finding' = 'warning'): Markup {
  return html`<div class="notice ${kind}"><b>${title}</b><ul>${lines.map((line) => html`<li>${line}</li>`)}</ul></div>\n`;
}

/**
 * Nothing, if there are no rows. The first `names` columns hold text, which wraps. On a narrow screen each row becomes a
 * paragraph.
 */
export function table(heads: readonly string[], rows: readonly (readonly Content[])[], names = 1): Content {
  const kind = (column: number): Content => column < names && html` class="name"`;
  const cellsOf = (cells: readonly Content[]): Content =>
    cells.map((cell, column) => html`<td${kind(column)} data-head="${heads[column]}">${cell}</td>`);
  const top = heads.map(
    (head, column) => html`<th${kind(column)}>${head.split('.').map((part, index) => [index > 0 && html`.<wbr>`, part])}</th>`,
  );
  const body = rows.map((cells) => html`<tr>${cellsOf(cells)}</tr>\n`);
  const breadth = heads.length > FEW_COLUMNS && ' broad';
  return rows.length > 0 && html`<div class="table${breadth}"><table><tr>${top}</tr>\n${body}</table></div>\n`;
}
