/** Text that is markup already. Only {@link html} and the charts make it; all other text is escaped on its way into a page. */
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

const STYLE = `
body { max-width: 1000px; margin: 40px auto; padding: 0 24px; color: #1f2933; background: #fff;
  font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 28px; line-height: 1.2; }
h2 { margin: 40px 0 12px; padding-bottom: 6px; border-bottom: 1px solid #d9dee4; font-size: 19px; break-after: avoid; }
h3 { margin: 0 0 4px; font-size: 15px; }
p { margin: 8px 0; }
figure { margin: 0 0 12px; min-width: 0; break-inside: avoid; }
figure > svg { display: block; width: 100%; height: auto; }
figcaption, .quiet, .tile span { color: #5c6875; font-size: 13px; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 340px), 1fr)); gap: 8px 32px; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; margin: 24px 0; }
.tile { padding: 12px 16px; border-radius: 6px; background: #f2f5f8; }
.tile b { display: block; font-size: 24px; font-weight: 600; }
.notice { margin: 16px 0; padding: 10px 16px; border-left: 4px solid #d55e00; background: #fdf3ec; }
.notice ul { margin: 4px 0; padding-left: 20px; }
.table { overflow-x: auto; }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; border-bottom: 1px solid #e6eaee; text-align: right; }
th { color: #5c6875; font-weight: 600; vertical-align: bottom; }
td + td { white-space: nowrap; }
th:first-child, td:first-child { text-align: left; }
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

export function captioned(title: string, picture: Markup, caption: string): Markup {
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

export function notice(title: string, lines: readonly string[]): Markup {
  return html`<div class="notice"><b>${title}</b><ul>${lines.map((line) => html`<li>${line}</li>`)}</ul></div>\n`;
}

/** Nothing, if there are no rows. */
export function table(heads: readonly string[], rows: readonly (readonly Content[])[]): Content {
  const body = rows.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  return (
    rows.length > 0 &&
    html`<div class="table"><table><tr>${heads.map((head) => html`<th>${head}</th>`)}</tr>\n${body}</table></div>\n`
  );
}
