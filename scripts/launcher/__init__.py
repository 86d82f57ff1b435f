"""The commands of ./wavelens. Only the standard library is used here, since set-up runs before any install."""
