package features

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"

	"l1sp/internal/format/text"
)

// A decoder turns the text of a .dbf file into UTF-8.
type decoder func([]byte) string

// decoderFor returns the decoder for the encoding that a .cpg file names or, if
// that is missing, the language byte of the .dbf file. It reports whether the
// name is known.
func decoderFor(codePage string, language byte) (_ decoder, known bool) {
	if d := decoderNamed(codePage); d != nil {
		return d, true
	}
	d := decoderNamed(codePageOfLanguage(language))
	if d == nil {
		d = func(b []byte) string { return string(text.UTF8(b)) }
	}
	return d, codePage == ""
}

// decoderNamed returns nil for an unknown encoding.
func decoderNamed(name string) decoder {
	if upper := []rune(upperHalves[plainEncoding(name)]); len(upper) > 0 {
		return func(b []byte) string {
			var decoded strings.Builder
			for _, c := range b {
				if c < utf8.RuneSelf {
					decoded.WriteByte(c)
				} else {
					decoded.WriteRune(upper[c-utf8.RuneSelf])
				}
			}
			return decoded.String()
		}
	}
	enc := encodingNamed(name)
	if enc == nil {
		return nil
	}
	toUTF8 := enc.NewDecoder()
	return func(b []byte) string {
		if isASCII(b) {
			return string(b)
		}
		decoded, _ := toUTF8.Bytes(b) // these decoders replace bad bytes, and never fail
		return string(decoded)
	}
}

func isASCII(b []byte) bool {
	for _, c := range b {
		if c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// encodingNamed knows the spellings of GDAL, QGIS and ArcGIS, such as "CP1251",
// "ANSI 1251", "windows-1251", "ISO-8859-5" and "88595". It returns nil for others.
func encodingNamed(name string) encoding.Encoding {
	name = plainEncoding(name)
	switch name {
	case "":
		return nil
	case "utf8", "65001":
		return unicode.UTF8
	case "932", "sjis", "shiftjis", "31j", "ms932":
		return japanese.ShiftJIS
	case "eucjp":
		return japanese.EUCJP
	case "936", "gbk", "gb2312", "gb18030", "54936":
		return simplifiedchinese.GB18030
	case "949", "euckr", "uhc":
		return korean.EUCKR
	case "950", "big5":
		return traditionalchinese.Big5
	case "latin1", "28591":
		return charmap.ISO8859_1
	case "latin2", "28592":
		return charmap.ISO8859_2
	case "latin9", "28605":
		return charmap.ISO8859_15
	case "10000":
		return charmap.Macintosh
	case "10007":
		return charmap.MacintoshCyrillic
	case "tis620", "885911":
		return charmap.Windows874
	}
	for _, enc := range charmap.All {
		if table, ok := enc.(*charmap.Charmap); ok && plainEncoding(table.String()) == name {
			return enc
		}
	}
	return nil
}

// plainEncoding drops the words and marks around the number of a code page.
func plainEncoding(name string) string {
	name = strings.ToLower(name)
	for _, noise := range []string{" ", "-", "_", "ansi", "oem", "windows", "win", "codepage", "ibm", "iso"} {
		name = strings.ReplaceAll(name, noise, "")
	}
	return strings.TrimPrefix(name, "cp")
}

// codePageOfLanguage returns the code page of a dBASE language driver. It is empty
// for the drivers 0 and 87, "the system's own", which programs write whatever
// their text is in.
func codePageOfLanguage(driver byte) string {
	switch driver {
	case 1, 9, 11, 13, 15, 17, 21, 24, 25, 27:
		return "437"
	case 2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55:
		return "850"
	case 3, 88, 89:
		return "1252"
	case 4:
		return "macintosh"
	case 8, 23, 102:
		return "865"
	case 19, 123:
		return "932"
	case 28, 108:
		return "863"
	case 31, 34, 35, 64, 100, 135:
		return "852"
	case 36:
		return "860"
	case 38, 101:
		return "866"
	case 77, 122:
		return "936"
	case 78, 121:
		return "949"
	case 79, 120:
		return "950"
	case 80, 124:
		return "874"
	case 103:
		return "861"
	case 104:
		return "895"
	case 105:
		return "620"
	case 106, 134:
		return "737"
	case 107, 136:
		return "857"
	case 125:
		return "1255"
	case 126:
		return "1256"
	case 150:
		return "macintosh cyrillic"
	case 151:
		return "10029"
	case 152:
		return "10006"
	case 200:
		return "1250"
	case 201:
		return "1251"
	case 202:
		return "1254"
	case 203:
		return "1253"
	case 204:
		return "1257"
	}
	return ""
}
