package main

func (b *bench) reach() {}
