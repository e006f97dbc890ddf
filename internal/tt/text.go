package tt

import (
	"errors"
	"fmt"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// keypad gives the letters on each digit key. The ten-digit call form uses
// oldKeypad, which has Q and Z on the 1.
var (
	keypad    = [10]string{" ", "", "ABC", "DEF", "GHI", "JKL", "MNO", "PQRS", "TUV", "WXYZ"}
	oldKeypad = [10]string{" ", "QZ", "ABC", "DEF", "GHI", "JKL", "MNO", "PRS", "TUV", "WXY"}
)

// press returns the key for a character, and the character's place on that key.
// The digit itself has place 0.
func press(pad *[10]string, c rune) (key byte, place int, ok bool) {
	if c >= '0' && c <= '9' {
		return byte(c), 0, true
	}
	for digit, letters := range pad {
		if i := strings.IndexRune(letters, c); i >= 0 {
			return '0' + byte(digit), i + 1, true
		}
	}
	return 0, 0, false
}

// KeyOf returns the key for a capital letter, and the letter's place on it,
// counting from 1.
func KeyOf(letter byte) (key byte, place int) {
	key, place, _ = press(&keypad, rune(letter))
	return key, place
}

// LetterOf is the inverse of KeyOf. It returns 0 if the key has no such place.
func LetterOf(key byte, place int) byte { return letterOn(&keypad, key, place) }

func letterOn(pad *[10]string, key byte, place int) byte {
	if !isDigit(key) || place < 1 || place > len(pad[key-'0']) {
		return 0
	}
	return pad[key-'0'][place-1]
}

func isDigit(key byte) bool { return key >= '0' && key <= '9' }

func errNoKey(c rune) error {
	return diag.Errorf("", "%q is not on the keypad; use letters and digits", c)
}

// EncodeTwoKey encodes text by the two-key method. A digit is its own key. A
// letter is its digit key, followed by A to D for its place on that key.
func EncodeTwoKey(text string) (string, error) {
	var keys []byte
	for _, c := range text {
		key, place, ok := press(&keypad, c)
		if !ok {
			return "", errNoKey(c)
		}
		keys = append(keys, key)
		if place > 0 {
			keys = append(keys, 'A'+byte(place-1))
		}
	}
	return string(keys), nil
}

// DecodeTwoKey is the inverse of EncodeTwoKey.
func DecodeTwoKey(keys string) (string, error) {
	var text []byte
	for i := 0; i < len(keys); i++ {
		c, start := keys[i], i
		if i+1 < len(keys) && !isDigit(keys[i+1]) {
			i++
			c = LetterOf(c, int(keys[i])-'A'+1)
		} else if !isDigit(c) {
			c = 0
		}
		if c == 0 {
			return "", diag.Errorf("",
				"%s names no letter; a letter is its digit and then A to D for its place",
				keys[start:i+1])
		}
		text = append(text, c)
	}
	return string(text), nil
}

// EncodeMultiPress encodes text by the multi-press method. A key is pressed
// once for its first letter, twice for its second, and so on; one more press
// gives the digit. A separates consecutive characters on the same key.
func EncodeMultiPress(text string) (string, error) {
	var keys []byte
	for _, c := range text {
		key, place, ok := press(&keypad, c)
		if !ok {
			return "", errNoKey(c)
		}
		if place == 0 {
			place = len(keypad[key-'0']) + 1
		}
		if len(keys) > 0 && keys[len(keys)-1] == key {
			keys = append(keys, 'A')
		}
		keys = append(keys, strings.Repeat(string(key), place)...)
	}
	return string(keys), nil
}

// ErrCancelled is returned for a string that its sender cancelled with the C
// key.
var ErrCancelled = errors.New("cancelled with the C key")

// DecodeMultiPress is the inverse of EncodeMultiPress. The B key is a
// backspace.
func DecodeMultiPress(keys string) (string, error) {
	var edited, text []byte
	for _, key := range []byte(keys) {
		switch key {
		case 'B':
			edited = edited[:max(0, len(edited)-1)]
		case 'D':
			return "", diag.Errorf("", "D has no meaning in text")
		default:
			edited = append(edited, key)
		}
	}
	for rest := string(edited); rest != ""; {
		key := rest[0]
		presses := len(rest) - len(strings.TrimLeft(rest, rest[:1]))
		rest = rest[presses:]
		if !isDigit(key) {
			continue
		}
		characters := keypad[key-'0'] + string(key)
		if presses > len(characters) {
			return "", diag.Errorf("",
				"%d presses of %c are no character; put A between two characters on one key",
				presses, key)
		}
		text = append(text, characters[presses-1])
	}
	if len(text) == 0 {
		return "", diag.Errorf("", "the field has no text")
	}
	return string(text), nil
}

// EncodeASCII encodes printable ASCII as two digits for each character: its
// code minus 32. This is Dire Wolf's extension.
func EncodeASCII(text string) (string, error) {
	var keys []byte
	for _, c := range text {
		if c < ' ' || c > '~' {
			return "", diag.Errorf("", "%q cannot be keyed; use ASCII", c)
		}
		keys = quantity.AppendPadded(keys, int(c-' '), 2)
	}
	return string(keys), nil
}

func decodeASCII(keys string) (string, error) {
	var text []byte
	for i := 0; i < len(keys) || i == 0; i += 2 {
		code, ok := quantity.ParseDigits(keys[i:min(i+2, len(keys))])
		if !ok || i+2 > len(keys) || code > '~'-' ' {
			return "", diag.Errorf("", "%s is not pairs of digits from 00 to 94", diag.Quote(keys))
		}
		text = append(text, ' '+byte(code))
	}
	return string(text), nil
}

// The number of characters in the ten-digit and five-digit call forms.
const callSize, suffixSize = 6, 3

// placeDigits returns how many decimal digits encode the key places of the
// given number of characters.
func placeDigits(characters int) int { return characters * 2 / 3 }

// EncodeTenDigit encodes a callsign of up to six characters: one key for each
// character, then all their places as one base-4 number written in decimal.
func EncodeTenDigit(call string) (string, error) { return encodeFixedWidth(call, callSize) }

func encodeFixedWidth(call string, size int) (string, error) {
	if len(call) > size {
		return "", diag.Errorf("", "%s is longer than the %d characters that this call form allows",
			diag.Quote(call), size)
	}
	var keys []byte
	places := 0
	for _, c := range fmt.Sprintf("%-*s", size, call) {
		key, place, ok := press(&oldKeypad, c)
		if !ok {
			return "", errNoKey(c)
		}
		keys = append(keys, key)
		places = 4*places + place
	}
	return string(quantity.AppendPadded(keys, places, placeDigits(size))), nil
}

func decodeFixedWidth(keys string, size int) (string, error) {
	places, ok := quantity.ParseDigits(keys[size:])
	call := []byte(keys[:size])
	for i := size - 1; i >= 0; i, places = i-1, places/4 {
		if places%4 > 0 {
			call[i] = letterOn(&oldKeypad, call[i], places%4)
		}
	}
	text := strings.TrimRight(string(call), " ")
	if !ok || places > 0 || !quantity.IsDigits(keys) || text == "" ||
		strings.ContainsAny(text, "\x00 ") {
		return "", diag.Errorf("", "%s spells no call: its last digits do not suit its keys", keys)
	}
	return text, nil
}

// SuffixOf returns the last three characters of a call.
func SuffixOf(call string) string { return call[max(0, len(call)-suffixSize):] }

// SuffixDigits returns the digit keys of a callsign's suffix.
func SuffixDigits(call string) string {
	return strings.Map(func(c rune) rune {
		key, _, _ := press(&keypad, c)
		return rune(key)
	}, SuffixOf(call))
}

// checksum returns the last digit of the sum of the keys, counting A to D as 10
// to 13.
func checksum(keys string) byte {
	sum := 0
	for _, key := range []byte(keys) {
		sum += int(quantity.HexValue(key))
	}
	return '0' + byte(sum%10)
}
