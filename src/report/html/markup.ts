/** Markup that is safe to write out. Anything else that goes into a page is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  return content === undefined || content === false
    ? ''
    : (content as string | number).toString().replace(/[&<>"']/g, (mark) => ESCAPES[mark]);
}

export const markup = (parts: TemplateStringsArray, ...contents: readonly Content[]): Html =>
  new Html(parts.reduce((whole, part, index) => whole + markupOf(contents[index - 1]) + part));

/** JSON for a script element. With `<` escaped, no text in it can close the element. */
export const jsonElement = (value: unknown): Html =>
  new Html(`<script type="application/json">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`);
