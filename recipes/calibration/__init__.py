"""The shipped calibrators, and the judged searches that they are fitted and measured on."""
