package gateway

// Silence lets a test choose how long a simulator may be silent.
var Silence = &silence
