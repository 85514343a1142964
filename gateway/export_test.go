package gateway

// These let a test choose limits that it can reach.
var (
	Silence     = &silence
	MaxClients  = &maxClients
	BrowserTime = &browserTime
	LoginTime   = &loginTime
)
