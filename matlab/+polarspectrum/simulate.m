function result = simulate(varargin)
    %SIMULATE Simulate the error rates of min-sum list decoding, for BPSK over AWGN.
    %   R = polarspectrum.simulate(NAME, VALUE, ...) takes the options of the command
    %   "polarspectrum simulate", with underscores. The code is given as for spectrum. Each point
    %   of 'ebn0_db', or of 'esn0_db', ends after 'errors' frame errors (100), or after 'frames'
    %   frames. With 'precision', such as 0.2, it goes on until its 95% interval is within that
    %   share of its rate, and rare errors are sampled, down to 1e-12 and below.
    %
    %     r = polarspectrum.simulate('nr', 'uci', 'payload', 84, 'length', 160, ...
    %                                'list_size', 8, 'ebn0_db', 1:0.5:3);
    %
    %   R.ebn0_db, R.frames, R.errors, R.ml_errors, R.fer and R.ber have one entry for each point.
    %   R.fer_low and R.fer_high are the 95% interval of R.fer.
    %
    %   With 'precision', R.is_sampled marks the estimates. Their R.frames and R.errors are 0, and
    %   their sample size is R.runs and R.sampled_frames. Where R.is_trusted is false, R.distrust
    %   says why.
    %
    %   See also polarspectrum.required_snr, polarspectrum.spectrum, polarspectrum.design.
    result = polarspectrum.internal.call('simulate', varargin);
end
