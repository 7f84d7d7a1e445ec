package main

func (b *bench) readers() {}
