mod bless;
mod discover;
mod source;
