"""Output for people: a file per view. Each lays out what the core has computed."""
