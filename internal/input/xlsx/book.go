// Package xlsx reads the cells of a workbook with what a number alone does not tell: whether it is a date, was typed as
// text, or stands for a formula that was never calculated. It takes memory only for the cells that hold something.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"hubd/internal/spell"
	"hubd/solver/figure"
)

// Book is an opened workbook.
type Book struct {
	Sheets []Sheet
	// Recalculates says that the workbook asks to be calculated on opening, as those that scripts write do.
	Recalculates bool

	parts    map[string]*zip.File // by their names in lower case
	texts    []string             // the shared strings
	formats  []format             // by style
	from1904 bool
	limit    int64 // on the unpacked bytes
}

// Sheet names a sheet of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// IsZip reports whether data begins like a zip archive, as every workbook does.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Open reads all but the sheets. It refuses a workbook that unpacks to more than limit bytes.
func Open(data []byte, limit int64) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook or archive is incomplete or damaged: %w", err)
	}
	b, left := &Book{parts: map[string]*zip.File{}, limit: limit}, uint64(limit)
	var names []string
	for _, part := range archive.File {
		// The index can be trusted, since the zip reader fails on a part that exceeds its stated size.
		if part.UncompressedSize64 > left {
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %s; save the sheet as CSV", figure.Megabytes(limit))
		}
		left -= part.UncompressedSize64
		b.parts[partKey(part.Name)], names = part, append(names, part.Name)
	}
	main := b.mainPart()
	switch {
	case b.parts["content.xml"] != nil, b.parts["xl/workbook.bin"] != nil:
		return nil, errors.New("this is an .ods or .xlsb workbook; save it as .xlsx or as CSV")
	case b.parts[main] == nil:
		return nil, fmt.Errorf("this is a zip archive of %s: unpack it, and name the file in it", spell.QuoteAll(names))
	}
	if err := b.readIndex(main); err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	if len(b.Sheets) == 0 {
		return nil, errors.New("this is no xlsx workbook, or it has no sheet")
	}
	return b, nil
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// link leads from one part of the archive to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// links returns a part's links, with the last word of each type, and the key of each target.
func (b *Book) links(part string) ([]link, error) {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	dir, file := path.Split(part)
	err := b.decode(dir+"_rels/"+file+".rels", &list)
	for i, l := range list.Links {
		if !strings.HasPrefix(l.Target, "/") {
			l.Target = path.Join(dir, l.Target)
		}
		list.Links[i] = link{l.ID, path.Base(l.Type), partKey(l.Target)}
	}
	return list.Links, err
}

// target returns where the link of a type leads, or else the usual place of such a part.
func target(links []link, linkType, usual string) string {
	if at := slices.IndexFunc(links, func(l link) bool { return l.Type == linkType }); at >= 0 {
		return links[at].Target
	}
	return usual
}

func (b *Book) mainPart() string {
	links, _ := b.links("") // without them the usual place will do
	return target(links, "officeDocument", "xl/workbook.xml")
}

func (b *Book) readIndex(main string) error {
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	links, err := b.links(main)
	if err := errors.Join(err, b.decode(main, &index)); err != nil {
		return err
	}
	b.from1904, b.Recalculates = index.Properties.From1904, index.Calculation.OnLoad
	byID := map[string]link{}
	for _, l := range links {
		byID[l.ID] = l
	}
	for _, s := range index.Sheets {
		if l := byID[s.Link]; l.Type != "chartsheet" {
			b.Sheets = append(b.Sheets, Sheet{Name: s.Name, Hidden: s.State == "hidden" || s.State == "veryHidden", part: l.Target})
		}
	}
	return errors.Join(b.readTexts(target(links, "sharedStrings", "xl/sharedstrings.xml")), b.readFormats(target(links, "styles", "xl/styles.xml")))
}

func (b *Book) readTexts(part string) error {
	if b.parts[part] == nil {
		return nil
	}
	return b.walk(part, func(d *xml.Decoder, element xml.StartElement) (err error) {
		if element.Name.Local == "si" {
			var text richText
			err = d.DecodeElement(&text, &element)
			b.texts = append(b.texts, text.String())
		}
		return err
	})
}

// decode fills a struct from a whole part.
func (b *Book) decode(part string, into any) error {
	return b.walk(part, func(d *xml.Decoder, root xml.StartElement) error { return d.DecodeElement(into, &root) })
}

// walk visits each element of a part that an earlier visit has not decoded.
func (b *Book) walk(part string, visit func(*xml.Decoder, xml.StartElement) error) error {
	if b.parts[part] == nil {
		return fmt.Errorf("the part %s is missing", spell.Quote(part))
	}
	file, err := b.parts[part].Open()
	if err != nil {
		return err
	}
	defer file.Close()
	d := xml.NewDecoder(file)
	d.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	for {
		token, err := d.Token()
		if err == io.EOF {
			return nil
		}
		if element, starts := token.(xml.StartElement); starts {
			err = visit(d, element)
		}
		if err != nil {
			return err
		}
	}
}
