package sheet

import "avtool/internal/table/cell"

var (
	isPlaceholder    = cell.IsPlaceholder
	mayBePlaceholder = cell.MayBePlaceholder
	isComment        = cell.IsComment
	isFootnote       = cell.IsFootnote
	isTotal          = cell.IsTotal
	unguard          = cell.Unguard
)
