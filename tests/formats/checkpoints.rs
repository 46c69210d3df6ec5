use aco_simd::{Algorithm, SearchState, Settings, Solver};

use crate::*;

const CITIES: &str = "0 0\n4 1\n9 0\n7 6\n2 8\n";

fn checkpoint() -> (SearchState, Vec<u8>) {
    let instance = read(CITIES);
    let mut settings = Settings::default();
    (settings.algorithm, settings.iterations) = (Algorithm::Mmas, Some(2));
    let solution = Solver::new(&instance, &settings).unwrap().keep_state().solve().unwrap();
    let (state, mut bytes) = (solution.state.unwrap(), Vec::new());
    state.write_checkpoint(&mut bytes, &instance).unwrap();
    (state, bytes)
}

fn load(bytes: &[u8], instance: &Instance) -> Result<SearchState, String> {
    SearchState::read_checkpoint(bytes, "run.ckpt", instance).map_err(|error| error.with_flags())
}

#[test]
fn a_checkpoint_belongs_to_the_distances_not_the_file() {
    let (state, bytes) = checkpoint();
    assert_eq!(load(&bytes, &read(format!("x,y\n{}", CITIES.replace(' ', ",")))), Ok(state));
    let moved = read(CITIES.replace("7 6", "7 5"));
    let fixed = read(CITIES).with_fixed_edges(&[[0, 1]]).unwrap();
    for other in [moved, fixed] {
        assert!(load(&bytes, &other).unwrap_err().contains("another instance"));
    }
}

#[test]
fn any_changed_lost_or_added_byte_is_noticed() {
    let ((_, bytes), instance) = (checkpoint(), read(CITIES));
    let refusal = |bytes: &[u8]| load(bytes, &instance).unwrap_err();
    for place in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[place] ^= 0x40;
        let cause = match place {
            0..8 => "run.ckpt: this is not an aco-simd checkpoint",
            8..12 => "run.ckpt: the checkpoint has version",
            _ => "run.ckpt: the checkpoint is damaged",
        };
        assert!(refusal(&changed).starts_with(cause), "byte {place}");
        assert!(refusal(&bytes[..place]).starts_with("run.ckpt: "), "cut at {place}");
    }
    assert!(refusal(&[&bytes[..], b"\n"].concat()).contains("damaged"));
}
