function result = required_snr(varargin)
    %REQUIRED_SNR Estimate the Eb/N0 at which codes reach a frame error rate.
    %   R = polarspectrum.required_snr(NAME, VALUE, ...) takes the options of the command
    %   "polarspectrum required-snr", with underscores. The code is given as for spectrum, and
    %   'length' and 'payload' may be vectors. Sizes that have no code are skipped, with a warning.
    %
    %     r = polarspectrum.required_snr('nr', 'uci', 'length', 432, 'payload', 20:20:60, ...
    %                                    'target_fer', 1e-3);
    %     plot(r.dimension, r.ebn0_db, 'o-', r.dimension, r.rcu_db, '--');
    %
    %   R.length, R.dimension, R.ebn0_db and R.esn0_db have one entry for each code. R.low_db and
    %   R.high_db are the 95% interval of R.ebn0_db, and R.rcu_db and R.meta_converse_db the bounds.
    %   Where R.is_trusted is false, R.distrust says why.
    %
    %   See also polarspectrum.simulate, polarspectrum.plot.
    result = polarspectrum.internal.call('required_snr', varargin);
end
