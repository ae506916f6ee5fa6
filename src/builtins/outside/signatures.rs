//! The arguments on which the functions for files and variables are compared with the BEAM.

use crate::builtins::tests::random::*;
use crate::builtins::tests::signatures::{Compared, LeftOut};

#[rustfmt::skip]
pub(in crate::builtins) const COMPARED: &[Compared] = &[
    ("erlang", "dt_spread_tag dt_restore_tag dt_put_tag dt_get_tag dt_get_tag_data dt_prepend_vm_tag_data \
        dt_append_vm_tag_data", &[term]),
    ("erlang", "bump_reductions check_old_code", &[term]),
    ("error_logger", "warning_map", &[]),
];

const IN_SEQUENCES: &str = "compared in sequences of calls, by tests/outside/";

#[rustfmt::skip]
pub(in crate::builtins) const LEFT_OUT: &[LeftOut] = &[
    ("the BEAM has other figures", "erlang", "memory ports"),
    ("the BEAM has other figures", "persistent_term", "info"),
    (IN_SEQUENCES, "erts_debug", "size flat_size"),
    (IN_SEQUENCES, "erts_internal", "garbage_collect"),
    (IN_SEQUENCES, "inet", "gethostname"),
    (IN_SEQUENCES, "os", "getenv putenv unsetenv env getpid set_signal"),
    (IN_SEQUENCES, "framestep_outside", "installed applications code_path set_code_path read_line kind look_for_code"),
    ("only the prelude has it", "framestep_boot", "is_elixir"),
    (IN_SEQUENCES, "framestep_device", "options setopts"),
    (IN_SEQUENCES, "prim_buffer", "new size peek_head copying_read skip write find_byte_index try_lock unlock"),
    (IN_SEQUENCES, "prim_file", "internal_name2native internal_native2name is_translatable read_info_nif read_link_nif list_dir_nif \
        get_cwd_nif set_cwd_nif make_dir_nif make_soft_link_nif make_hard_link_nif del_file_nif del_dir_nif rename_nif \
        set_permissions_nif set_owner_nif set_time_nif altname_nif get_device_cwd_nif open_nif read_file_nif close_nif \
        read_nif pread_nif write_nif pwrite_nif seek_nif truncate_nif allocate_nif sync_nif advise_nif \
        read_handle_info_nif ipread_s32bu_p32bu_nif get_handle_nif file_desc_to_ref_nif"),
];
