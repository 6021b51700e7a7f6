package oai

import (
	"encoding/binary"
	"hash/crc32"
	"reflect"
	"testing"
)

// The fuzzer's text gets a right checksum, or it would never reach the fields.
func FuzzToken(f *testing.F) {
	f.Add([]byte("ListRecords oai_dc a:b 2020-01-01 2021-01-01 500 900 a key"))
	f.Add([]byte("ListRecords oai_dc    0 0 \xff"))
	f.Add([]byte("ListRecords oai_dc    -1 99999999999999999999 k"))
	f.Add([]byte("ListRecords <    1 1 k"))
	f.Fuzz(func(t *testing.T, text []byte) {
		token := tokenEncoding.EncodeToString(binary.BigEndian.AppendUint32(text, crc32.ChecksumIEEE(text)))
		place, ok := parseToken(token, "ListRecords", Seconds)
		if !ok {
			return
		}
		if query, err := place.list.query(Seconds); err != nil || !isSpecWord(query.Prefix) || place.cursor < 0 || place.size < 0 {
			t.Fatalf("%q was taken as %+v, %v", text, place, err)
		}
		if again, ok := parseToken(place.token(), "ListRecords", Seconds); !ok || !reflect.DeepEqual(again, place) {
			t.Errorf("%+v came back as %+v", place, again)
		}
	})
}
