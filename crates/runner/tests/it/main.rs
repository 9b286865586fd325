mod bless;
mod discover;
mod judge;
mod load;
mod source;
