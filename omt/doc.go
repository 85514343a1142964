// Package omt reads HLA object models, merges them, and encodes values by their datatypes.
//
// [Parse] and [ReadFile] read one [Module]: IEEE 1516-2000, 1516-2010 or
// 1516-2025 XML, or an HLA 1.3 .fed file. [Merge] joins modules into a [Model],
// in which classes and their members have handles. Most programs call
// fom.Merge instead, which adds the management model and the standard datatypes.
//
// Modules, models and everything reached from them are safe for concurrent use.
// Their exported fields, and the slices that their methods return, are shared:
// read them and never change them.
package omt
