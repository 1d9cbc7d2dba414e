//! The table of the names in `System`. A symbol's id is its line in `names.txt`, which is sorted by bytes.
//!
//! A space and a letter may follow a name: `r` marks the builtins of the first release, and never changes;
//! `i` marks a name that is inert in the language, and `o` an inert one for which programs are meant to give rules.

const TEXT: &str = include_str!("names.txt");

pub const COUNT: usize = {
    let (bytes, mut at, mut count) = (TEXT.as_bytes(), 0, 0);
    while at < bytes.len() {
        count += (bytes[at] == b'\n') as usize;
        at += 1;
    }
    count
};

/// Where each line starts. Offsets, unlike pointers, cost nothing when the program is loaded.
static STARTS: [u32; COUNT + 1] = {
    let (bytes, mut at, mut line, mut starts) = (TEXT.as_bytes(), 0, 0, [0; COUNT + 1]);
    while at < bytes.len() {
        if bytes[at] == b'\n' {
            line += 1;
            starts[line] = at as u32 + 1;
        }
        at += 1;
    }
    starts
};

pub const fn name(id: usize) -> &'static str {
    let ending = if mark(id).is_some() { 3 } else { 1 };
    let (start, end) = (STARTS[id] as usize, STARTS[id + 1] as usize - ending);
    TEXT.split_at(end).0.split_at(start).1
}

pub const fn mark(id: usize) -> Option<u8> {
    let (bytes, next) = (TEXT.as_bytes(), STARTS[id + 1] as usize);
    if bytes[next - 3] == b' ' {
        Some(bytes[next - 2])
    } else {
        None
    }
}

/// A binary search that also runs at compile time.
pub const fn find(wanted: &str) -> Option<usize> {
    let (wanted, mut low, mut high) = (wanted.as_bytes(), 0, COUNT);
    while low < high {
        let middle = (low + high) / 2;
        let (name, mut at) = (name(middle).as_bytes(), 0);
        while at < name.len() && at < wanted.len() && name[at] == wanted[at] {
            at += 1;
        }
        match (at == name.len(), at == wanted.len()) {
            (true, true) => return Some(middle),
            (true, false) => low = middle + 1,
            (false, false) if name[at] < wanted[at] => low = middle + 1,
            (false, _) => high = middle,
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_found_at_its_own_line() {
        for id in 0..COUNT {
            assert_eq!(find(name(id)), Some(id), "{} is out of order", name(id));
        }
        assert_eq!(find("Plu"), None);
    }
}
