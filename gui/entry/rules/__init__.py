"""Forms for rules, made from the fields that each rule declares."""
