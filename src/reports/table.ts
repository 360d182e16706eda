import { bar, clip, type Paint, pad, widthOf } from '../system/terminal.ts';
import { oneLine } from '../system/text.ts';

export interface Screen {
  width: number;
  paint: Paint;
}

export interface TableColumn {
  heading: string;
  cells: string[];
  footer?: string;
  /** On a narrow terminal, columns go in the order of this number. Without one, a column always stays. */
  dropOrder?: number;
}

const GAP = '  ';
const NARROWEST_KEY = 18;

/** A table that fits the terminal: names on the left, figures on the right, and a bar for each row's share. */
export function renderTable(
  [first, ...figures]: [TableColumn, ...TableColumn[]],
  shares: number[],
  { width, paint }: Screen,
): string[] {
  const names = { ...first, cells: first.cells.map(oneLine) };
  const natural = ({ heading, cells, footer = '' }: TableColumn): number =>
    cells.reduce((most, cell) => Math.max(most, widthOf(cell)), Math.max(widthOf(heading), widthOf(footer)));
  const widths = new Map([names, ...figures].map((column) => [column, natural(column)]));
  const sizeOf = (column: TableColumn): number => widths.get(column) ?? 0;
  let shown = figures;
  const room = (): number => width - shown.reduce((total, column) => total + sizeOf(column) + GAP.length, 0);
  const wanted = Math.min(sizeOf(names), Math.max(NARROWEST_KEY, Math.floor(width / 3))) + GAP.length + 4;
  const droppable = figures
    .filter(({ dropOrder }) => dropOrder)
    .sort((a, b) => (a.dropOrder ?? 0) - (b.dropOrder ?? 0));
  for (const column of droppable) if (room() < wanted) shown = shown.filter((each) => each !== column);
  const nameWidth = Math.max(4, Math.min(sizeOf(names), room() - GAP.length - 4));
  const barWidth = Math.min(24, room() - nameWidth - GAP.length);
  const line = (pick: (column: TableColumn) => string | undefined): string =>
    [
      pad(clip(pick(names) ?? '', nameWidth), nameWidth),
      ...shown.map((column) => pad(pick(column) ?? '', sizeOf(column), 'right')),
    ].join(GAP);
  const largest = shares.reduce((most, share) => Math.max(most, share), 0) || 1;
  const rows = names.cells.map((_, row) => {
    const drawn = barWidth > 0 ? bar((shares[row] ?? 0) / largest, barWidth) : '';
    return line(({ cells }) => cells[row]) + (drawn && GAP + paint('cyan', drawn));
  });
  const footer = names.footer
    ? [
        paint(
          'bold',
          line((column) => column.footer),
        ),
      ]
    : [];
  return [
    paint(
      'dim',
      line(({ heading }) => heading),
    ),
    ...rows,
    ...footer,
  ];
}

/** Labels with their values, lined up. */
export function renderFacts(facts: [label: string, value: string | null][], { width, paint }: Screen): string[] {
  const known = facts.filter(([, value]) => value !== null);
  const labelWidth = Math.min(Math.floor(width / 2), Math.max(...known.map(([label]) => widthOf(label))));
  return known.map(
    ([label, value]) =>
      paint('dim', pad(clip(label, labelWidth), labelWidth)) + GAP + clip(value ?? '', width - labelWidth - GAP.length),
  );
}

/** Breaks a text at spaces. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of oneLine(text).split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(`${last} ${word}`) <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}
