//go:build !linux

package main

func outliveMemoryCap() {}
