import type { ComponentChildren, VNode } from "preact";

export interface Column<Row> {
  readonly name: string;
  /** `number` aligns right, `wide` is left out on a phone, and `fill` takes the spare width. */
  readonly look?: "number" | "wide" | "number wide" | "fill";
  cell(row: Row): ComponentChildren;
}

interface TableProps<Row> {
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  keyOf(row: Row): string;
}

export function Table<Row>({ columns, rows, keyOf }: TableProps<Row>): VNode {
  return (
    <div class="scroller">
      <table>
        <thead>
          <tr>
            {columns.map(({ name, look }) => (
              <th key={name} scope="col" class={look}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {columns.map(({ name, look, cell }) => (
                <td key={name} class={look}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
