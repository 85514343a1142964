// Package page serves the browser's pages, and the look and the scripts that they share.
package page

import (
	"embed"
	"io/fs"
	"net/http"
	"strings"
)

//go:embed static
var shared embed.FS

// policy lets a page load nothing but its own files, so that users' text could not run even if it became markup.
const policy = "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// Register serves a page's index.html at "/", its other files below "/page/", and the shared ones below "/shared/".
func Register(mux *http.ServeMux, own fs.FS) {
	static, _ := fs.Sub(shared, "static") // the name is valid
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { serve(w, r, own, "index.html") })
	mux.HandleFunc("GET /page/{name}", func(w http.ResponseWriter, r *http.Request) { serve(w, r, own, r.PathValue("name")) })
	mux.HandleFunc("GET /shared/{name}", func(w http.ResponseWriter, r *http.Request) { serve(w, r, static, r.PathValue("name")) })
}

func serve(w http.ResponseWriter, r *http.Request, files fs.FS, name string) {
	w.Header().Set("Content-Security-Policy", policy)
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-cache")
	if strings.HasSuffix(name, ".js") { // which Windows's registry may call plain text
		w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
	}
	http.ServeFileFS(w, r, files, name)
}
