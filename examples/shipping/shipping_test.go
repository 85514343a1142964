package shipping_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/examples/internal/exampletest"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/launcher"
)

// trade runs the federation, with its files in a temporary folder, and returns the recording.
func trade(t *testing.T, change func(*launcher.File)) string {
	t.Helper()
	sharedtest.Tool(t, "gfortran")
	sharedtest.Python(t)
	sharedtest.Watch(t, "*.py", "agency/*", "legacy/*", "../../clients/python/*.py")
	dir := t.TempDir()
	books := filepath.Join(dir, "books.csv")
	exampletest.Run(t, func(file *launcher.File) {
		change(file)
		for i := range file.Federates {
			if f := &file.Federates[i]; f.Record != "" {
				f.Record = books
			} else if f.In != "" {
				f.In, f.Out = filepath.Join(dir, f.Name+".out"), filepath.Join(dir, f.Name+".in")
				f.Command = append(slices.Clone(f.Command[:2]), f.In, f.Out)
			}
		}
	})
	data, err := os.ReadFile(books)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// audit checks that the agencies end with what they began with, and that each has traded.
func audit(t *testing.T, books string, agencies int, kilograms float64) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(books)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	stock, cash, got := map[string]float64{}, map[string]float64{}, map[string]int{}
	for _, row := range rows[1:] {
		cell := func(name string) string { return row[slices.Index(rows[0], name)] }
		number := func(name string) float64 {
			x, err := strconv.ParseFloat(cell(name), 64)
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
		if name := cell("object"); name != "" {
			stock[name], cash[name] = number("stock"), number("cash")
		} else if number("goods") > 0 {
			got[cell("class")+" "+cell("to")]++
		}
	}
	var allStock, allCash float64
	for name := range stock {
		allStock, allCash = allStock+stock[name], allCash+cash[name]
		if got["Order "+name] < 3 || got["Shipment "+name] < 3 {
			t.Errorf("%s has hardly traded: %v", name, got)
		}
	}
	// The cards hold a ten-thousandth of a pound.
	if len(stock) != agencies || math.Abs(allStock-kilograms) > 0.01 || allCash != 5e6*float64(agencies) {
		t.Errorf("%d agencies end with %v kg and %v cents; want %d with %v kg", len(stock), allStock, allCash, agencies, kilograms)
	}
}

const legacyStock = 22000 * 0.45359237

func TestGoodsAndMoneyAreConservedAndASeedRepeats(t *testing.T) {
	books := trade(t, func(*launcher.File) {})
	audit(t, books, 4, 30000+legacyStock)
	if trade(t, func(*launcher.File) {}) != books {
		t.Error("the same seed gave other books")
	}
	if trade(t, func(file *launcher.File) { file.Seed++ }) == books {
		t.Error("another seed gave the same books")
	}
}

func TestOneMoreAgencyIsOneMoreEntry(t *testing.T) {
	audit(t, trade(t, func(file *launcher.File) {
		another := file.Federates[2]
		another.Name = "esbjerg"
		file.Federates = append(file.Federates, another)
	}), 5, 30000+2*legacyStock)
}
