package source

import (
	"encoding/csv"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/sheet"
)

func startsTasks(line string) bool {
	return strings.HasPrefix(strings.TrimLeft(line, `" `), "-----Related Tasks")
}

// readTasks makes the rest of a SeeYou file, from its line of dashes on, the list's routes.
func readTasks(rows *sheet.Sheet, list *List) {
	var byName map[string][]*Airport
	isComment := rows.Skip
	rows.Stop = nil
	rows.Skip = func(line string) bool {
		switch {
		case byName != nil:
			addTask(list, line, byName, rows.Place())
		case startsTasks(line):
			byName = map[string][]*Airport{}
			for _, a := range list.Airports {
				key := strings.ToLower(a.Name)
				byName[key] = append(byName[key], a)
			}
		default:
			return isComment(line)
		}
		return true
	}
}

// addTask reads a task's name, and then its take-off, start, turn points, finish and landing:
//
//	"Out and return","???","Ridge","Dam","Ridge","???"
func addTask(list *List, line string, byName map[string][]*Airport, place diag.Place) {
	row := csv.NewReader(strings.NewReader(line))
	row.LazyQuotes = true
	row.TrimLeadingSpace = true
	if strings.Count(line, ";") > strings.Count(line, ",") {
		row.Comma = ';'
	}
	cells, _ := row.Read() // With lazy quotes, only an empty line fails.
	if len(cells) < 2 {
		return
	}
	keyword, _, _ := strings.Cut(strings.ToLower(cells[0]), "=")
	if slices.Contains([]string{"options", "obszone", "point", "starts"}, keyword) ||
		line[0] == '*' {
		return
	}
	route := Route{Name: cells[0]}
	for _, name := range cells[1:] {
		if name = strings.TrimSpace(name); name != "" && name != "???" {
			route.addNamed(name, byName[strings.ToLower(name)], place)
		}
	}
	route.Points = slices.Compact(route.Points) // The take-off is often the start too.
	if route.Points != nil || route.Err != nil {
		list.Routes = append(list.Routes, route)
	}
}
