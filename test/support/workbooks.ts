import { strToU8, zipSync } from 'fflate';

export const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

export const cellXml = (address, value) =>
  typeof value === 'number'
    ? `<c r="${address}"><v>${value}</v></c>`
    : `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;

/** As Excel does, it leaves empty rows and cells out. */
const rowsXml = (rows) =>
  rows
    .map((values, index) => {
      const cells = values.map((value, at) => value && cellXml('ABCDEF'[at] + (index + 1), value));
      return cells.some(Boolean) ? `<row r="${index + 1}">${cells.join('')}</row>` : '';
    })
    .join('');

/** An .xlsx file. Each sheet is a list of rows, or the rows' XML. */
export function workbook(...sheets) {
  const each = (write) => sheets.map((_, index) => write(index + 1)).join('');
  const files = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each((n) => `<sheet name="Taul${n}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((n) => `<Relationship Id="rId${n}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
  };
  sheets.forEach((rows, index) => {
    files[`xl/worksheets/sheet${index + 1}.xml`] =
      `<worksheet ${MAIN}><sheetData>${Array.isArray(rows) ? rowsXml(rows) : rows}</sheetData></worksheet>`;
  });
  // Arrays of this realm, which jest's sandbox and Node's TextEncoder do not share.
  const entries = Object.entries(files).map(([name, xml]) => [name, Uint8Array.from(strToU8(xml))]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}
