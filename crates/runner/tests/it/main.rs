mod bless;
mod discover;
mod editions;
mod judge;
mod load;
mod source;
