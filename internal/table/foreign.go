package table

import "bytes"

// isZip reports whether a file that begins with head is a ZIP archive, as every XLSX workbook is.
func isZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

const saveAs = "save it as an Excel workbook (.xlsx) or as CSV UTF-8"

// foreignFiles are what people take for a table, by their first bytes.
var foreignFiles = []struct{ magic, message string }{
	{"\xd0\xcf\x11\xe0", "this is an old Office file (.xls) or a workbook with a password: remove any password and " + saveAs},
	{"%PDF-", "this is a PDF document: find the spreadsheet that it was made from and " + saveAs},
	{`{\rtf`, "this is a rich-text document: copy its table into a spreadsheet and " + saveAs},
	{"\x1f\x8b", "this file is compressed with gzip: unpack it first"},
	{"SQLite format 3", "this is a database, not a table: export from it first"},
	{"\x00\x01\x00\x00Standard ", "this is an Access database: export the table and " + saveAs},
}

// foreignKind names the kind of file that begins with head, and the remedy, if it is one that cannot be read.
func foreignKind(head []byte) (message string, found bool) {
	for _, f := range foreignFiles {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return f.message, true
		}
	}
	return "", false
}

// foreignArchives are the ZIP archives that are no XLSX workbook, by a part that they hold.
var foreignArchives = []struct{ part, message string }{
	{"content.xml", "this is an OpenDocument file (.ods): " + saveAs},
	{"xl/workbook.bin", "this is a binary Excel workbook (.xlsb): " + saveAs},
	{"index/document.iwa", "this is an Apple Numbers document: use File > Export To and " + saveAs},
	{"word/document.xml", "this is a Word document: copy its table into a spreadsheet and " + saveAs},
}

// isBinary reports whether decoded text has more control characters than any typed table would.
func isBinary(text []byte) bool {
	controls := 0
	for _, b := range text {
		if b < ' ' && b != '\t' && b != '\n' && b != '\r' {
			controls++
		}
	}
	return controls > 32 && controls*16 > len(text)
}
